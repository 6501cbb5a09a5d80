/** A sparse Cholesky factor in a factor file. */
import {
  amountIn,
  type Codec,
  flagIn,
  type Loading,
  loadedStats,
  type Saving,
  triangleIn,
} from '@cholla/dense/internal'
import { structureArrays, structureIn } from '@cholla/symbolic/internal'
import { type MemoryOptions, memoryOptionsOf } from '../disk/budget.ts'
import { checkedShift } from '../shift.ts'
import { runsFrom, runsInto } from '../storage/saved-columns.ts'
import { knownNorm, restoreSparseCholesky, type SparseCholeskySnapshot } from './factor.ts'
import { checkedSkipTolerance } from './skip.ts'
import { newState, sizesOf } from './state.ts'

export const SPARSE_CHOLESKY_CODEC: Codec<SparseCholeskySnapshot, MemoryOptions> = {
  kind: 'sparse-cholesky',
  save({ state }): Saving {
    const { settings, structure, storage } = state
    const { triangle, shift, skipTolerance, skippedAs, isModified } = settings
    return {
      dtype: storage.dtype,
      order: structure.n,
      fields: { triangle, shift, skipTolerance, skippedAs, modified: isModified, norm: knownNorm(state) },
      arrays: structureArrays(structure),
      values: runsFrom(storage),
    }
  },

  load(record, execution, options): Loading {
    const settings = {
      triangle: triangleIn(record),
      memory: memoryOptionsOf(options),
      shift: checkedShift(record.fields),
      skipTolerance: checkedSkipTolerance(record.fields),
      skippedAs: record.fields.skippedAs === undefined ? undefined : amountIn(record, 'skippedAs'),
      isModified: flagIn(record, 'modified'),
    }
    const norm = record.fields.norm === undefined ? 'factor' : amountIn(record, 'norm')
    const state = { ...newState(structureIn(record), execution, settings), norm } as const
    const factor = restoreSparseCholesky(
      { kind: 'sparse-cholesky', state, stats: loadedStats(sizesOf(state), execution) },
      execution,
    )
    return { values: runsInto(state.storage), finish: () => factor, abandon: () => factor.close() }
  },
}
