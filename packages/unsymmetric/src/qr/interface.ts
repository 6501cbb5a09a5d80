import type { DType, Operand, ResultFor, SparseMatrix } from '@cholla/core'
import type { OperationOptions, QrFactor } from '@cholla/dense'
import type { QrOrderingName } from './analysis/ordering.ts'

/**
 * A(:, p) = Q R. `permutation` is the ordering, with the dependent columns moved to its end. `stats.nnzL` counts the
 * entries stored for R, and `stats.nnz` those for Q too. `Rhs` is the type of the option `rhs`.
 */
export interface SparseQrFactor<D extends DType = DType, Rhs extends Operand = Operand>
  extends QrFactor<SparseMatrix<D>> {
  /** The one that `'auto'` chose, or `'given'` for the caller's own permutation. */
  readonly ordering: QrOrderingName | 'given'
  /**
   * Whether `rank` may be too high: A has a singular value within `rankTolerance`, though no further column was found
   * that near to the span of the others.
   */
  readonly isRankDoubtful: boolean
  /** The x that makes ‖b − op(A) x‖₂ least, and the shortest such x if there are many. */
  solve<B extends Operand>(b: B, options?: OperationOptions<'none' | 'adjoint'>): ResultFor<B, D>
  /** Qᴴ b for the option `rhs`, whether or not Q was kept. */
  transformedRhs(): ResultFor<Rhs, D>
  /** `solve` for the option `rhs`, with the accuracy of a kept Q. */
  solveRhs(): ResultFor<Rhs, D>
  /** Factors new values on the same pattern, with a new `rhs` or else the last. After a failure it refuses all other use. */
  refactor(a: SparseMatrix<D>, options?: { rhs?: Rhs }): void
}
