/** The operands of products and checked solves, in double precision. A real matrix may act on a complex operand. */
import type { DenseMatrix, DType, Operand, Values } from '@cholla/core'
import { copyOperand, isComplex, isList, isSingle, view, zeros } from '@cholla/core/internal'

export type DoubleMatrix = DenseMatrix<'float64' | 'complex128'>

type ComplexOf<D extends DType> = D extends 'float32' | 'complex64' ? 'complex64' : 'complex128'

/** The result for an operand `B` and a matrix of dtype `D`: it has the precision of `D`, and is complex if either is. */
export type PromotedResult<B extends Operand, D extends DType> =
  B extends DenseMatrix<infer E> ? DenseMatrix<E extends 'complex64' | 'complex128' ? ComplexOf<D> : D> : Values<D>

/**
 * A compact double-precision copy of `operand`, for a matrix of `dtype` to act on. For a real matrix, column j of a
 * complex operand becomes columns 2j (the real part) and 2j + 1.
 */
export function widenOperand(name: string, operand: Operand, dtype: DType, rows: number): DoubleMatrix {
  if (!needsSplit(operand, dtype)) return copyOperand(name, operand, isComplex(dtype) ? 'complex128' : 'float64', rows)
  const { cols, data } = copyOperand(name, operand, 'complex128', rows)
  const parts = zeros('float64', rows, 2 * cols)
  for (let j = 0; j < 2 * cols; j += 2) {
    for (let i = 0; i < rows; i++) {
      parts.data[i + j * rows] = data[2 * i + j * rows]
      parts.data[i + (j + 1) * rows] = data[2 * i + 1 + j * rows]
    }
  }
  return parts
}

/** Undoes `widenOperand` on a compact `result`: it gets the form of `operand` and the precision of `dtype`. */
export function narrowResult<B extends Operand, D extends DType>(
  operand: B,
  dtype: D,
  result: DoubleMatrix,
): PromotedResult<B, D> {
  const joined = needsSplit(operand, dtype) ? joinParts(result) : result
  const narrowed = isSingle(dtype) ? roundedToSingle(joined) : joined
  return (isList(operand) ? narrowed.data : narrowed) as PromotedResult<B, D>
}

export function needsSplit(operand: Operand, dtype: DType): boolean {
  return !isComplex(dtype) && !isList(operand) && isComplex(operand?.dtype)
}

export function joinParts({ rows, cols, data }: DoubleMatrix): DoubleMatrix {
  const joined = zeros('complex128', rows, cols / 2)
  for (let j = 0; j < cols; j += 2) {
    for (let i = 0; i < rows; i++) {
      joined.data[2 * i + j * rows] = data[i + j * rows]
      joined.data[2 * i + 1 + j * rows] = data[i + (j + 1) * rows]
    }
  }
  return joined
}

function roundedToSingle({ dtype, rows, cols, data }: DoubleMatrix): DenseMatrix {
  return view(isComplex(dtype) ? 'complex64' : 'float32', rows, cols, new Float32Array(data))
}
