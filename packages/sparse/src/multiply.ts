import type { DType, Matrix, Operand } from '@cholla/core'
import { zeros } from '@cholla/core/internal'
import { checkMatrix } from './check.ts'
import { narrowResult, type PromotedResult, widenOperand } from './operands.ts'
import { addProducts } from './products.ts'

/** A x, for a vector or a dense matrix `x`. The sums run in double precision, and the result has the precision of `a`. */
export function multiply<D extends DType, X extends Operand>(a: Matrix<D>, x: X): PromotedResult<X, D> {
  checkMatrix('A', a)
  const operand = widenOperand('x', x, a.dtype, a.cols)
  const product = zeros(operand.dtype, a.rows, operand.cols)
  addProducts(a, operand, product)
  return narrowResult(x, a.dtype, product)
}
