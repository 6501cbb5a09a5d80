import { ChollaError, type DType, type FactorStats, type Matrix, type Operand } from '@cholla/core'
import { checkFinite } from '@cholla/core/internal'
import { refine } from '@cholla/refine'
import type { PromotedResult } from '@cholla/sparse'
import { checkMatrix, narrowResult, widenOperand } from '@cholla/sparse/internal'
import { factorize, type Method } from './method.ts'
import { CHOLESKY_KEYS, type CholeskyOptions, checkOptionKeys } from './options.ts'
import { intendedMatrix, systemOf } from './system.ts'
import { accuracyWarnings, conditionWarnings, type SolveWarning } from './warnings.ts'

export type SolveOptions = CholeskyOptions

export interface Solution<X = Operand> {
  /** A typed array for a vector b, and a dense matrix for a dense one. It has the precision of A. */
  readonly x: X
  readonly method: Method
  /** ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞), the worst over the columns of b. */
  readonly backwardError: number
  /** Empty unless there is a reason to doubt `x`. */
  readonly warnings: readonly SolveWarning[]
  /** What the factorization did. */
  readonly stats: FactorStats
}

/** Solves A x = b: factors `a`, refines x until its backward error is at rounding level, and reports any doubt. */
export function solve<D extends DType, B extends Operand>(
  a: Matrix<D>,
  b: B,
  options: SolveOptions = {},
): Solution<PromotedResult<B, D>> {
  checkOptionKeys('solve', options, CHOLESKY_KEYS)
  checkMatrix('A', a)
  const rhs = widenOperand('b', b, a.dtype, a.rows)
  checkFinite('b', rhs)
  const { method, factor } = factorize(a, options)
  options.onProgress?.({ phase: 'solve', fraction: 0 })
  const system = systemOf(intendedMatrix(a, options.triangle), factor, rhs)
  const { x, backwardError } = refine(system, rhs)
  if (!Number.isFinite(backwardError)) throw solutionOverflows(a.dtype)
  const warnings = [...accuracyWarnings(a.dtype, backwardError), ...conditionWarnings(a, system.norm, factor)]
  options.onProgress?.({ phase: 'solve', fraction: 1 })
  return { x: narrowResult(b, a.dtype, x), method, backwardError, warnings, stats: factor.stats }
}

function solutionOverflows(dtype: DType): ChollaError {
  return new ChollaError(
    'NON_FINITE',
    `The solution is too large for ${dtype}. Scale b down, or check whether the matrix is nearly singular`,
  )
}
