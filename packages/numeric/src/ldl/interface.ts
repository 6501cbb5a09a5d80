import type { DType, Operand, ResultFor, SparseMatrix } from '@cholla/core'
import type { GeneralFactorStats, LdlFactor } from '@cholla/dense'
import type { SparseFactorParts } from '../parts/interface.ts'
import type { ShiftOptions } from '../shift.ts'

/** A sparse LDLᵀ factor. */
export interface SparseLdlFactor<D extends DType = DType> extends LdlFactor<SparseMatrix<D>>, SparseFactorParts<D> {
  /**
   * `nnz` counts the entries stored, with the zeros of supernodes. `nnzL` counts the true ones that the analysis found,
   * and those that delayed pivots have added. Exchanges within a supernode can fill some of its zeros besides, so
   * `flops` counts the work on all that are stored.
   */
  readonly stats: GeneralFactorStats
  /** The 2 × 2 pivots, and how often a column was delayed from a front to its parent. */
  readonly pivoting: { readonly twoByTwo: number; readonly delayed: number }
  /** Factors new values on the same pattern, with new pivots. After a failure the factor refuses all other use. */
  refactor(a: SparseMatrix<D>, options?: ShiftOptions): void
  /** The diagonal matrix that `staticPivoting` or `signs` added to A, besides `regularization`. Otherwise it is empty. */
  perturbations(): SparseMatrix<D>
  /** D x */
  multiplyDiagonal<B extends Operand>(x: B): ResultFor<B, D>
  /** D⁻¹ b. A zero pivot gets `SINGULAR`. */
  solveDiagonal<B extends Operand>(b: B): ResultFor<B, D>
}
