import type { FactorStats, Operand } from '@cholla/core'
import type { Inertia } from '@cholla/dense'
import type { Analysis } from '@cholla/symbolic'
import type { SolveMethod } from './method.ts'
import type { SolveWarning } from './warnings.ts'

/**
 * The last step that x needed: the first solve, iterative refinement, FGMRES, or (only in mixed precision) a new
 * factorization in double.
 */
export type SolveStage = 'direct' | 'refinement' | 'fgmres' | 'double'

/** The result of `solve`: x, how it was found, and how far to trust it. */
export interface Solution<X = Operand> {
  /** A typed array for a vector b, and a dense matrix for a dense one. It has the precision of A. */
  readonly x: X
  readonly method: SolveMethod
  readonly stage: SolveStage
  /**
   * ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞), the worst over the columns of b. If A is not square and has more rows than its
   * rank, no x need make that small. It is then ‖Aᴴ(b − Ax)‖₂ / (‖A‖ (‖A‖ ‖x‖₂ + ‖b‖₂)), with the Frobenius norm of A,
   * which is 0 exactly at a least-squares solution.
   */
  readonly backwardError: number
  /** Only if A is not square: ‖b − Ax‖₂, the largest over the columns of b. */
  readonly residualNorm?: number
  /** Only if A is not square, or a new factor of it has zero pivots: its numerical rank. */
  readonly rank?: number
  /** Only if A is Hermitian, and not if its factor is in single precision or perturbed and too far from A to tell. */
  readonly inertia?: Inertia
  /** The ordering that was used, if the method has one. */
  readonly ordering?: Analysis['ordering'] | 'colamd'
  /** Empty unless there is a reason to doubt `x`. */
  readonly warnings: readonly SolveWarning[]
  /** What the factorization did. */
  readonly stats: FactorStats
}
