/**
 * The script of a worker that has the whole library: it carries out async calls, and helps with any call. It ships as
 * text, and for `createWorker` as the file `cholla/worker`.
 */
import { denseHelper } from '@cholla/dense/internal'
import { numericHelper } from '@cholla/numeric/internal'
import { orderingHelper } from '@cholla/ordering/internal'
import { serve } from '@cholla/scheduler/internal'
import { storageHelper } from '@cholla/storage/internal'
import { unsymmetricHelper } from '@cholla/unsymmetric/internal'
import { handle } from './async/handle.ts'

serve(
  {
    dense: denseHelper,
    numeric: numericHelper,
    ordering: orderingHelper,
    storage: storageHelper,
    unsymmetric: unsymmetricHelper,
  },
  handle,
)
