import type { DenseMatrix, Triangle } from '@cholla/core'
import { checkCount, widthOf } from '@cholla/core/internal'
import { checkTriangleCall, checkZeroTolerance, TRIANGLE_KEYS } from '../arguments.ts'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import { type Execution, type ExecutionOptions, scaledTo } from '../execution.ts'
import { readHermitian } from '../matrix/hermitian.ts'
import { storeLower, workLike } from '../matrix/work.ts'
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
  const { execution } = checkTriangleCall('A', a, options, ['zeroTolerance', 'maxRank', ...TRIANGLE_KEYS, ...otherKeys])
  if (options.maxRank !== undefined) checkCount('maxRank', options.maxRank)
  checkZeroTolerance(options.zeroTolerance)
  return scaledTo(execution, choleskyFlops(a.dtype, a.rows))
}

/**
 * Overwrites a triangle of the positive semidefinite `a` with L, where A(p, p) = L Lᴴ, or with U = Lᴴ. The columns of
 * L from `rank` on are zero. An indefinite matrix is refused with `NOT_POSITIVE_DEFINITE`, and left as it was.
 */
export function pstrf(a: DenseMatrix, options: PstrfOptions = {}): { rank: number; permutation: Int32Array } {
  const execution = executionForPivoted(a, options)
  const { dtype, rows: n } = a
  const { triangle = 'lower' } = options
  const work = workLike(execution, a)
  readHermitian(a, triangle, work)
  const { rank, permutation } = eliminateSemidefinite(execution, work, options)
  work.data.fill(0, widthOf(dtype) * rank * n)
  storeLower(work, triangle, a)
  return { rank, permutation }
}
