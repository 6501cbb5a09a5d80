/** Solves with an incomplete factorization, which is held as L Wᴴ: two lower triangles whose columns start at the diagonal. */
import { ChollaError, type DType, type Operand, type SparseMatrix, type Values } from '@cholla/core'
import {
  checkChoice,
  checkFinite,
  checkOptionKeys,
  invalidArgument,
  isAllFinite,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import { checkInRange } from '@cholla/dense/internal'
import type { PromotedResult } from '@cholla/sparse'
import { narrowResult, widenOperand } from '@cholla/sparse/internal'
import { asComplex, type Operator } from '../operator.ts'
import type { Apply } from '../products.ts'
import { entryAt, ONE, over } from '../scalars.ts'
import { newVector } from '../vectors.ts'

/** What `ichol` and `ilu` share. M is the product of the factors. */
export interface IncompleteFactor<D extends DType = DType> {
  /** The lower triangular factor, with its diagonal. */
  readonly L: SparseMatrix<D>
  /** `nnz` counts the entries of the factors, with the diagonal once. */
  readonly stats: { readonly nnz: number }
  /** Solves M x = b or Mᴴ x = b, for a vector or for every column of a dense matrix. */
  solve<B extends Operand>(b: B, options?: { operation?: 'none' | 'adjoint' }): PromotedResult<B, D>
}

/** The factor as the Krylov methods see it. */
export class Incomplete<D extends DType> implements IncompleteFactor<D> {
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
    this.L = l
    this.stats = { nnz: l.rowIndex.length + (w ? w.rowIndex.length - rows : 0) }
    this.#inverse = { rows, cols, dtype, width, hermitian: !w, hasAdjoint: true, apply, applyAdjoint }
  }

  /** M⁻¹ */
  inverseOperator(): Operator {
    return this.#inverse
  }

  solve<B extends Operand>(b: B, options: { operation?: 'none' | 'adjoint' } = {}): PromotedResult<B, D> {
    checkOptionKeys(options, ['operation'])
    const { operation = 'none' } = options
    checkChoice('operation', operation, ['none', 'adjoint'])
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

/** Refuses all but a finite number from 0 up to `limit`, or nothing. */
export function checkAmount(name: string, value: unknown, limit: number = Number.MAX_VALUE): void {
  if (value === undefined || (typeof value === 'number' && value >= 0 && value <= limit)) return
  throw invalidArgument(name, limit === 1 ? 'a number from 0 to 1' : 'a finite number, 0 or more', value)
}

export function checkFlag(name: string, value: unknown): void {
  if (typeof value !== 'boolean') throw invalidArgument(name, 'true or false', value)
}

/** x = L⁻¹ x and x = L⁻ᴴ x. They multiply by the inverted diagonal, since each row would wait for a division. */
function solverOf(l: SparseMatrix): Record<'forward' | 'backward', (x: Float64Array) => void> {
  const width = widthOf(l.dtype)
  const inverses = newVector(width * l.rows)
  for (let j = 0; j < l.rows; j++) {
    const { re, im } = over(ONE, entryAt(l.values, width, l.colPtr[j]))
    inverses[width * j + width - 1] = im
    inverses[width * j] = re
  }
  if (!isAllFinite(l.values) || !isAllFinite(inverses)) {
    const advice = 'Scale A, or for ilu pivot or drop less'
    throw new ChollaError('NON_FINITE', `The incomplete factors leave the range of ${l.dtype}. ${advice}`)
  }
  const [forward, backward] = width === 1 ? [forwardReal, backwardReal] : [forwardComplex, backwardComplex]
  return { forward: (x): void => forward(l, inverses, x), backward: (x): void => backward(l, inverses, x) }
}

function forwardReal({ cols, colPtr, rowIndex, values }: SparseMatrix, inverses: Float64Array, x: Float64Array): void {
  for (let j = 0; j < cols; j++) {
    const xj = x[j] * inverses[j]
    x[j] = xj
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) x[rowIndex[p]] -= values[p] * xj
  }
}

function backwardReal({ cols, colPtr, rowIndex, values }: SparseMatrix, inverses: Float64Array, x: Float64Array): void {
  for (let j = cols - 1; j >= 0; j--) {
    let sum = x[j]
    for (let p = colPtr[j + 1] - 1, start = colPtr[j]; p > start; p--) sum -= values[p] * x[rowIndex[p]]
    x[j] = sum * inverses[j]
  }
}

function forwardComplex(
  { cols, colPtr, rowIndex, values }: SparseMatrix,
  inverses: Float64Array,
  x: Float64Array,
): void {
  for (let j = 0; j < cols; j++) {
    const re = x[2 * j] * inverses[2 * j] - x[2 * j + 1] * inverses[2 * j + 1]
    const im = x[2 * j] * inverses[2 * j + 1] + x[2 * j + 1] * inverses[2 * j]
    x[2 * j] = re
    x[2 * j + 1] = im
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) {
      x[2 * rowIndex[p]] -= values[2 * p] * re - values[2 * p + 1] * im
      x[2 * rowIndex[p] + 1] -= values[2 * p] * im + values[2 * p + 1] * re
    }
  }
}

function backwardComplex(
  { cols, colPtr, rowIndex, values }: SparseMatrix,
  inverses: Float64Array,
  x: Float64Array,
): void {
  for (let j = cols - 1; j >= 0; j--) {
    let re = x[2 * j]
    let im = x[2 * j + 1]
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) {
      const i = 2 * rowIndex[p]
      re -= values[2 * p] * x[i] + values[2 * p + 1] * x[i + 1]
      im -= values[2 * p] * x[i + 1] - values[2 * p + 1] * x[i]
    }
    x[2 * j] = re * inverses[2 * j] + im * inverses[2 * j + 1]
    x[2 * j + 1] = im * inverses[2 * j] - re * inverses[2 * j + 1]
  }
}
