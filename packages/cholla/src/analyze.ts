import type { SparseMatrix } from '@cholla/core'
import { type Analysis, type AnalyzeOptions, analyze as analyzePattern } from '@cholla/symbolic'
import { ANALYZE_KEYS, checkOptionKeys } from './options.ts'

/** Orders a sparse symmetric or Hermitian matrix and predicts its Cholesky factor. Only the pattern is read. */
export function analyze(a: SparseMatrix, options: AnalyzeOptions = {}): Analysis {
  checkOptionKeys('analyze', options, ANALYZE_KEYS)
  return analyzePattern(a, options)
}
