import type { CholeskyFactor, DenseMatrix, DType, Operand, ResultFor } from '@cholla/core'
import type { Refinement } from '@cholla/refine'
import type { OperationOptions } from '../operation.ts'
import type { SampleOptions } from './sample.ts'

/** How good a refined solution is. Each figure is the worst over the right-hand sides. */
export interface ErrorBounds {
  /**
   * A bound on ‖x − x*‖∞ / ‖x‖∞, where x* is the exact solution. It rests on a norm estimate, with a margin of 10.
   * It is Infinity when no bound can be trusted: the corrections did not converge, or A is within a few roundings of
   * a singular matrix.
   */
  readonly forwardError: number
  /** ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞) */
  readonly backwardError: number
  /** The largest |b − Ax|ᵢ / (|A| |x| + |b|)ᵢ: the least relative change of each entry of A and b that makes x exact. */
  readonly componentwiseBackwardError: number
  /** The corrections that were made. */
  readonly iterations: number
}

/** A = L Lᴴ, for a matrix like `M` in full, packed or band storage. `permutation` is the identity. */
export interface DenseCholeskyFactor<M extends { readonly format: string; readonly dtype: DType } = DenseMatrix>
  extends CholeskyFactor<M> {
  /** L x, or Lᴴ x. If x holds independent standard normal numbers, L x is a sample with covariance A. */
  multiplyLower<B extends Operand>(x: B, options?: OperationOptions): ResultFor<B, M['dtype']>
  /** L⁻¹ b, or L⁻ᴴ b. If b has covariance A, L⁻¹ b is white. */
  solveLower<B extends Operand>(b: B, options?: OperationOptions): ResultFor<B, M['dtype']>
  /** Gaussian samples of mean zero, for which A is the covariance or the precision. */
  sample(options: SampleOptions): DenseMatrix<M['dtype']>
  /** A⁻¹, in the format of A. To apply it to vectors, `solve` is faster and more accurate. */
  inverse(): M
  /**
   * Solves A x = b, corrects x with residuals in twice the double precision, and bounds its error. Unless the condition
   * number is near 1/ε, x is then right to its last bits. Pass the matrix that was factored: a factor keeps no copy.
   * It has `converged` if `forwardError` is finite.
   */
  refine<B extends Operand>(a: M, b: B): Refinement<ResultFor<B, M['dtype']>> & ErrorBounds
}

/**
 * A factor in full storage, which can follow changes of A in O(n²) operations each. A change that throws leaves the
 * factor as it was. After one, `rcond` estimates ‖A‖₁ too, and `refactor` and `refine` expect the new order.
 */
export interface UpdatableCholeskyFactor<D extends DType = DType> extends DenseCholeskyFactor<DenseMatrix<D>> {
  /** Becomes the factor of A + X Xᴴ, for a vector or a matrix X. */
  update(x: Operand): void
  /** Becomes the factor of A − X Xᴴ, or throws `NOT_POSITIVE_DEFINITE` if there is none. */
  downdate(x: Operand): void
  /** Gives A a new row and column at `index`. `column` has n + 1 entries, with the diagonal one at `index`. */
  insert(index: number, column: Operand): void
  /** Takes row and column `index` out of A. */
  remove(index: number): void
}
