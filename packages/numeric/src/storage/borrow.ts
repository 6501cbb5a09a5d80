import type { Values } from '@cholla/core'
import { bytesPerEntry, isSingle, widthOf } from '@cholla/core/internal'
import { allocateFor, type Execution } from '@cholla/dense/internal'
import { isSharedBuffer } from '@cholla/scheduler/internal'

/** Fresh memory is dear, so the last work space serves again, until the garbage collector takes it. */
let last: WeakRef<ArrayBufferLike> | undefined

/** Lends `job` room for `entries` of any value, which every thread of `execution` can reach. */
export function borrowWorkSpace<T>(execution: Execution, entries: number, job: (data: Values) => T): T {
  const { dtype } = execution.kernels
  const kept = last?.deref()
  const suits =
    kept && kept.byteLength >= bytesPerEntry(dtype) * entries && (execution.threads === 1 || isSharedBuffer(kept))
  const buffer = suits ? kept : allocateFor(execution, entries).buffer
  const length = widthOf(dtype) * entries
  // A listener for progress may start a job of its own.
  const lent = suits ? last : new WeakRef(buffer)
  last = undefined
  try {
    return job(isSingle(dtype) ? new Float32Array(buffer, 0, length) : new Float64Array(buffer, 0, length))
  } finally {
    last = lent
  }
}
