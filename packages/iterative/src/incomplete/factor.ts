/** An incomplete factorization, held as L Wᴴ: two lower triangles whose columns start at the diagonal. */
import type { DType, Operand, SparseMatrix, Values } from '@cholla/core'
import { checkFinite, widthOf, zeros } from '@cholla/core/internal'
import { checkInRange, DIRECTIONS, type OperationOptions, operationOf } from '@cholla/dense/internal'
import type { PromotedResult } from '@cholla/sparse'
import { narrowResult, widenOperand } from '@cholla/sparse/internal'
import { asComplex, type Operator } from '../operator.ts'
import type { Apply } from '../products.ts'
import { newVector } from '../vectors.ts'
import { solverOf } from './substitute.ts'

/** What `ichol` and `ilu` share. M is the product of the factors. */
export interface IncompleteFactor<D extends DType = DType> {
  readonly dtype: D
  /** The lower triangular factor, with its diagonal. */
  readonly L: SparseMatrix<D>
  /** `nnz` counts the entries of the factors, with the diagonal once. */
  readonly stats: { readonly nnz: number }
  /** Solves M x = b or Mᴴ x = b, for a vector or for every column of a dense matrix. */
  solve<B extends Operand>(b: B, options?: OperationOptions<'none' | 'adjoint'>): PromotedResult<B, D>
}

/** The factor as the Krylov methods see it. */
export class Incomplete<D extends DType> implements IncompleteFactor<D> {
  readonly dtype: D
  readonly L: SparseMatrix<D>
  readonly stats: { readonly nnz: number }
  readonly #inverse: Operator

  /** Without `w`, M = L Lᴴ. With `order`, M(order, :) = L Wᴴ. */
  constructor(l: SparseMatrix<D>, w?: SparseMatrix<D>, order?: Int32Array) {
    const { rows, cols, dtype } = l
    const width = widthOf(dtype)
    const left = solverOf(l)
    const right = w ? solverOf(w) : left
    const work = newVector(order ? width * rows : 0)
    const apply: Apply = (x, y) => {
      if (!order) y.set(x)
      else for (let k = 0; k < rows; k++) for (let c = 0; c < width; c++) y[width * k + c] = x[width * order[k] + c]
      left.forward(y)
      right.backward(y)
    }
    const applyAdjoint: Apply = (x, y) => {
      const z = order ? work : y
      z.set(x)
      right.forward(z)
      left.backward(z)
      if (order)
        for (let k = 0; k < rows; k++) for (let c = 0; c < width; c++) y[width * order[k] + c] = z[width * k + c]
    }
    this.dtype = dtype
    this.L = l
    this.stats = { nnz: l.rowIndex.length + (w ? w.rowIndex.length - rows : 0) }
    this.#inverse = { rows, cols, dtype, width, hermitian: !w, hasAdjoint: true, apply, applyAdjoint }
  }

  /** M⁻¹ */
  inverseOperator(): Operator {
    return this.#inverse
  }

  solve<B extends Operand>(b: B, options: OperationOptions<'none' | 'adjoint'> = {}): PromotedResult<B, D> {
    const operation = operationOf(options, DIRECTIONS)
    const { dtype, rows } = this.L
    const rhs = widenOperand('b', b, dtype, rows)
    checkFinite('b', rhs)
    const inverse = rhs.dtype === 'complex128' ? asComplex(this.#inverse) : this.#inverse
    const [apply, width] = [operation === 'none' ? inverse.apply : inverse.applyAdjoint, inverse.width]
    const x = zeros(rhs.dtype, rows, rhs.cols)
    for (let at = 0, length = width * rows; at < x.data.length; at += length) {
      apply(rhs.data.subarray(at, at + length), x.data.subarray(at, at + length))
    }
    const result = narrowResult(b, dtype, x)
    checkInRange('solution', { dtype, data: 'data' in result ? result.data : (result as Values) })
    return result
  }
}
