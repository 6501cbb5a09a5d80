import type { CholeskyFactor, DenseMatrix, DType, Operand, SparseMatrix } from '@cholla/core'
import type { SampleOptions } from '@cholla/dense'
import type { SelectedInverse } from '../inverse/selected.ts'
import type { SparseFactorParts } from '../parts/interface.ts'
import type { ShiftOptions } from '../shift.ts'

/** A(p, p) = L Lᴴ for a sparse A. */
export interface SparseCholeskyFactor<D extends DType = DType>
  extends CholeskyFactor<SparseMatrix<D>>,
    SparseFactorParts<D> {
  /**
   * Factors new values on the same pattern, in the same memory. Once the factor has been updated, it takes any pattern.
   * After a failure the factor refuses all other use.
   */
  refactor(a: SparseMatrix<D>, options?: ShiftOptions): void
  /** Becomes the factor of A + X Xᴴ, for a vector, or a dense or sparse X. L gains the entries that it must, and p stays. */
  update(x: Operand | SparseMatrix): void
  /** The same for A − X Xᴴ. If that is not positive definite, it throws `NOT_POSITIVE_DEFINITE` and stays as it was. */
  downdate(x: Operand | SparseMatrix): void
  /** The unknowns whose pivots were skipped under `skipTolerance`, ascending. */
  skipped(): Int32Array
  /** A factor with the same entries, in memory of its own. */
  clone(): SparseCholeskyFactor<D>
  /** The entries of A⁻¹ on the pattern of L, in about twice the operations of the factorization. */
  selectedInverse(): SelectedInverse<D>
  /** Gaussian samples of mean zero, in the numbering of A, for which A is the covariance or the precision. */
  sample(options: SampleOptions): DenseMatrix<D>
}
