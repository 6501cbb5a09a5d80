import type { DenseMatrix, DType, Operand, ResultFor, SparseMatrix } from '@cholla/core'
import type { OperationOptions } from '@cholla/dense'

/** What sparse Cholesky and LDLᵀ factors share. L is that of `lower()`, so its rows are in the order of `permutation`. */
export interface SparseFactorParts<D extends DType = DType> {
  /** P x, whose row k is row `permutation[k]` of x, or Pᵀ x to go back. */
  permute<B extends Operand>(x: B, options?: { inverse?: boolean }): ResultFor<B, D>
  /** L x */
  multiplyLower<B extends Operand>(x: B, options?: OperationOptions): ResultFor<B, D>
  /** L⁻¹ b */
  solveLower<B extends Operand>(b: B, options?: OperationOptions): ResultFor<B, D>
  /** L⁻¹ B, in time that goes with the entries of L that B reaches. */
  solveLowerSparse(b: SparseMatrix): SparseMatrix<D>
  /** A⁻¹ B, or only the given `rows` of it. It reads just the part of L that B and those rows reach. */
  solveSparse(b: SparseMatrix, options?: { rows?: ArrayLike<number> }): DenseMatrix<D>
  /** Frees the files of a factor that is out of core, and ends its use. One in memory needs no closing. */
  close(): void
}
