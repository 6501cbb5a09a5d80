import type { DenseMatrix, DType, Matrix, Operand, SparseMatrix } from '@cholla/core'
import { refuseOptions, zeros } from '@cholla/core/internal'
import { checkMatrix, claimsSparse } from '../csc/check.ts'
import { timesSparse } from './matrix-products.ts'
import { narrowResult, type PromotedResult, widenOperand } from './operands.ts'
import type { PromotedDType } from './promotion.ts'
import { addProducts } from './vector-products.ts'

/** The product of `A` and a sparse matrix of dtype `E`: dense if `A` is, and otherwise sparse. */
export type SparseProduct<A extends { dtype: DType }, E extends DType> = A extends DenseMatrix
  ? DenseMatrix<PromotedDType<A['dtype'], E>>
  : SparseMatrix<PromotedDType<A['dtype'], E>>

/** A B, for a sparse `b`. The sums run in double precision, and the result has a dtype that holds both. */
export function multiply<A extends Matrix, E extends DType>(a: A, b: SparseMatrix<E>): SparseProduct<A, E>
/** A x, for a vector or a dense matrix `x`. The sums run in double precision, and the result has the precision of `a`. */
export function multiply<D extends DType, X extends Operand>(a: Matrix<D>, x: X): PromotedResult<X, D>
export function multiply(a: Matrix, x: Operand | SparseMatrix, options?: never): Operand | Matrix {
  refuseOptions('multiply', options)
  checkMatrix('A', a)
  if (claimsSparse(x)) return timesSparse(a, x)
  const operand = widenOperand('x', x, a.dtype, a.cols)
  const product = zeros(operand.dtype, a.rows, operand.cols)
  addProducts(a, operand, product)
  return narrowResult(x, a.dtype, product)
}
