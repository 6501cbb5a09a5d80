import type { DenseMatrix, Triangle } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkDense,
  checkOptionKeys,
  checkSquare,
  copyInto,
  TRIANGLES,
  view,
  widthOf,
} from '@cholla/core/internal'
import { checkZeroTolerance, TRIANGLE_KEYS } from '../arguments.ts'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import { allocateFor, type Execution, type ExecutionOptions, executionFor, scaledTo } from '../execution.ts'
import { copyAdjoint, readHermitian } from '../hermitian.ts'
import { eliminateSemidefinite, type StoppingRule } from './eliminate.ts'

/** The options of `pstrf`. */
export interface PstrfOptions extends ExecutionOptions, StoppingRule {
  /** The triangle that holds the matrix, by default `'lower'`. The other is neither read nor written. */
  triangle?: Triangle
}

/** Checks the arguments of a pivoted Cholesky factorization, which takes `otherKeys` as options too. */
export function executionForPivoted(
  a: DenseMatrix,
  options: PstrfOptions,
  otherKeys: readonly string[] = [],
): Execution {
  checkDense('A', a)
  checkSquare('A', a)
  checkOptionKeys(options, ['zeroTolerance', 'maxRank', ...TRIANGLE_KEYS, ...otherKeys])
  const execution = scaledTo(executionFor(a.dtype, options), choleskyFlops(a.dtype, a.rows))
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  if (options.maxRank !== undefined) checkCount('maxRank', options.maxRank)
  checkZeroTolerance(options.zeroTolerance)
  return execution
}

/**
 * Overwrites a triangle of the positive semidefinite `a` with L, where A(p, p) = L Lᴴ, or with U = Lᴴ. The columns of
 * L from `rank` on are zero. An indefinite matrix is refused with `NOT_POSITIVE_DEFINITE`, and left as it was.
 */
export function pstrf(a: DenseMatrix, options: PstrfOptions = {}): { rank: number; permutation: Int32Array } {
  const execution = executionForPivoted(a, options)
  const { dtype, rows: n } = a
  const { triangle = 'lower' } = options
  const work = view(dtype, n, n, allocateFor(execution, n * n))
  readHermitian(a, triangle, work)
  const { rank, permutation } = eliminateSemidefinite(execution, work, options)
  work.data.fill(0, widthOf(dtype) * rank * n)
  if (triangle === 'lower') copyInto(work, a, 'lower')
  else copyAdjoint(work, 'lower', a)
  return { rank, permutation }
}
