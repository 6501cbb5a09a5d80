/** The operands of products and checked solves, in double precision. A real matrix may act on a complex operand. */
import type { DenseMatrix, DType, Operand, Values } from '@cholla/core'
import { copyOperand, isComplex, isList, isSingle, view, zeros } from '@cholla/core/internal'

export type DoubleMatrix = DenseMatrix<'float64' | 'complex128'>

export type ComplexOf<D extends DType> = D extends 'float32' | 'complex64' ? 'complex64' : 'complex128'

/** The result for an operand `B` and a matrix of dtype `D`: it has the precision of `D`, and is complex if either is. */
export type PromotedResult<B extends Operand, D extends DType> =
  B extends DenseMatrix<infer E> ? DenseMatrix<E extends 'complex64' | 'complex128' ? ComplexOf<D> : D> : Values<D>

/** A compact double-precision copy of `operand`, complex if it or `dtype` is. */
export function widenOperand(name: string, operand: Operand, dtype: DType, rows: number): DoubleMatrix {
  const complex = isComplex(dtype) || (!isList(operand) && isComplex(operand?.dtype))
  return copyOperand(name, operand, complex ? 'complex128' : 'float64', rows)
}

/** The dtype with the precision of `dtype` that is complex if `operand` is. */
export function promotedDType(dtype: DType, operand: DoubleMatrix): DType {
  if (!isSingle(dtype)) return operand.dtype
  return isComplex(operand.dtype) ? 'complex64' : 'float32'
}

/** Gives a compact `result` the form of `operand` and the precision of `dtype`. */
export function narrowResult<B extends Operand, D extends DType>(
  operand: B,
  dtype: D,
  result: DoubleMatrix,
): PromotedResult<B, D> {
  const data = isSingle(dtype) ? new Float32Array(result.data) : result.data
  const narrowed = isList(operand) ? data : view(promotedDType(dtype, result), result.rows, result.cols, data)
  return narrowed as PromotedResult<B, D>
}

/** The real matrix whose columns 2j and 2j + 1 are the real and imaginary parts of column j of a compact matrix. */
export function splitParts({ rows, cols, data }: DenseMatrix): DenseMatrix<'float64'> {
  const parts = zeros('float64', rows, 2 * cols)
  for (let start = 0; start < data.length; start += 2 * rows) {
    for (let i = 0; i < rows; i++) {
      parts.data[start + i] = data[start + 2 * i]
      parts.data[start + rows + i] = data[start + 2 * i + 1]
    }
  }
  return parts
}

/** Undoes `splitParts`. */
export function joinParts({ rows, cols, data }: DenseMatrix): DenseMatrix<'complex128'> {
  const joined = zeros('complex128', rows, cols / 2)
  for (let start = 0; start < data.length; start += 2 * rows) {
    for (let i = 0; i < rows; i++) {
      joined.data[start + 2 * i] = data[start + i]
      joined.data[start + 2 * i + 1] = data[start + rows + i]
    }
  }
  return joined
}
