import type { FactorStats, Operand } from '@cholla/core'
import type { Method } from './method.ts'
import type { SolveWarning } from './warnings.ts'

export interface Solution<X = Operand> {
  /** A typed array for a vector b, and a dense matrix for a dense one. It has the precision of A. */
  readonly x: X
  readonly method: Method
  /**
   * ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞), the worst over the columns of b. If A is not square and has more rows than its
   * rank, no x need make that small. It is then ‖Aᴴ(b − Ax)‖₂ / (‖A‖ (‖A‖ ‖x‖₂ + ‖b‖₂)), with the Frobenius norm of A,
   * which is 0 exactly at a least-squares solution.
   */
  readonly backwardError: number
  /** Only if A is not square: ‖b − Ax‖₂, the largest over the columns of b. */
  readonly residualNorm?: number
  /** Only if A is not square: its numerical rank. */
  readonly rank?: number
  /** Empty unless there is a reason to doubt `x`. */
  readonly warnings: readonly SolveWarning[]
  /** What the factorization did. */
  readonly stats: FactorStats
}
