import { ChollaError, type SparseMatrix } from '@cholla/core'
import { factorLimitOf } from '@cholla/core/internal'
import type { ExecutionOptions } from '@cholla/dense'
import { checkListener, type Execution } from '@cholla/dense/internal'
import { startHelpers } from '@cholla/scheduler/internal'
import type { Analysis, AnalyzeOptions, Ordering } from '@cholla/symbolic'
import {
  analyzeLower,
  checkPattern,
  needsPairs,
  type Structure,
  structureOf,
  withWholeDiagonal,
} from '@cholla/symbolic/internal'
import type { MemoryOptions } from './disk/budget.ts'
import type { ShiftOptions } from './shift.ts'

/** A matrix with this many entries takes long enough to analyse, and to factor, that workers should start meanwhile. */
const ENTRIES_FOR_EARLY_START = 100_000

export interface SparseFactorOptions extends AnalyzeOptions, ExecutionOptions, MemoryOptions, ShiftOptions {
  /**
   * By default `'auto'`. Without `signs`, LDLᵀ takes `'matching'` instead if over half of the diagonal is zero, which is
   * never so in a definite matrix.
   */
  ordering?: Ordering
  /** An analysis of the same pattern, in place of `ordering`. */
  analysis?: Analysis
}

/** The caller's analysis, or a new one of a checked lower triangle. */
export function analysisFor(lower: SparseMatrix, threads: number | undefined, options: SparseFactorOptions): Analysis {
  checkListener(options.onProgress)
  factorLimitOf(options)
  if (options.analysis !== undefined && options.ordering !== undefined) {
    throw new ChollaError('INVALID_ARGUMENT', 'Pass either ordering or analysis: an analysis has its ordering already')
  }
  if (lower.rowIndex.length >= ENTRIES_FOR_EARLY_START) startHelpers(threads)
  if (options.analysis !== undefined) return options.analysis
  const { ordering = defaultOrdering(lower, options) } = options
  return analyzeLower(lower, { ...options, ordering })
}

/** The structure of the factor, checked to be that of `lower`. */
export function structureFor(lower: SparseMatrix, execution: Execution, options: SparseFactorOptions): Structure {
  const analyzed = structureOf(analysisFor(lower, execution.threads, options))
  const structure = options.shift === undefined ? analyzed : withWholeDiagonal(analyzed)
  if (options.analysis !== undefined) checkPattern(structure, lower)
  return structure
}

/** Pivots with given signs are taken one by one, so pairs would only add fill. */
function defaultOrdering(lower: SparseMatrix, options: SparseFactorOptions): Ordering {
  const hasSigns = 'signs' in options && options.signs !== undefined
  return !hasSigns && needsPairs(lower) ? 'matching' : 'auto'
}
