/** Right-hand sides and the operands of products: a vector gives a vector, and a dense matrix gives one. */
import { checkNumbers, isList } from './arguments.ts'
import { type DType, isComplex, isValuesOf, type Values, widthOf } from './dtype.ts'
import { ChollaError, invalidArgument } from './errors.ts'
import type { DenseMatrix, Vector } from './matrix.ts'
import { checkDense } from './validate.ts'
import { copyInto, view, zeros } from './views.ts'

/** A right-hand side: a vector, or a dense matrix with a column for each. */
export type Operand = Vector | DenseMatrix

/** The result for an operand `B` and a matrix of dtype `D`. */
export type ResultFor<B extends Operand, D extends DType> = B extends DenseMatrix ? DenseMatrix<D> : Values<D>

/** A compact copy of `operand` in `dtype`, checked to have `rows` rows. A real matrix may become a complex one. */
export function copyOperand<D extends DType>(name: string, operand: Operand, dtype: D, rows: number): DenseMatrix<D> {
  if (isList(operand)) return copyVector(name, operand, dtype, rows)
  if (operand?.format !== 'dense') throw invalidArgument(name, 'an array, a typed array or a dense matrix', operand)
  checkDense(name, operand)
  if (operand.rows !== rows) {
    throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${rows} rows, got ${operand.rows} × ${operand.cols}`)
  }
  if (isComplex(operand.dtype) && !isComplex(dtype)) {
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `${name} is complex but the matrix is ${dtype}. Pass the real and imaginary parts as separate columns`,
    )
  }
  const copy = zeros(dtype, rows, operand.cols)
  if (isComplex(operand.dtype) === isComplex(dtype)) copyInto(operand, copy)
  else {
    for (let j = 0; j < copy.cols; j++) {
      for (let i = 0; i < rows; i++) copy.data[2 * (i + j * rows)] = operand.data[operand.offset + i + j * operand.ld]
    }
  }
  return copy
}

function copyVector<D extends DType>(name: string, vector: unknown, dtype: D, rows: number): DenseMatrix<D> {
  checkNumbers(name, vector)
  const length = widthOf(dtype) * rows
  if (vector.length !== length) {
    const layout = isComplex(dtype) ? ` (${rows} complex entries as re, im pairs)` : ''
    throw invalidArgument(name, `of length ${length}${layout}`, vector)
  }
  const copy = zeros(dtype, rows, 1)
  copy.data.set(vector)
  return copy
}

/** For a routine that works in place: a typed array of `dtype` as one column. Anything else is left to be checked. */
export function asColumns<D extends DType>(operand: DenseMatrix<D> | Values<D>, dtype: D): DenseMatrix<D> {
  return isValuesOf(dtype, operand)
    ? view(dtype, operand.length / widthOf(dtype), 1, operand)
    : (operand as DenseMatrix<D>)
}

/** Gives a compact `result` the form that `operand` came in. */
export function resultFor<B extends Operand, D extends DType>(operand: B, result: DenseMatrix<D>): ResultFor<B, D> {
  return (isList(operand) ? result.data : result) as ResultFor<B, D>
}
