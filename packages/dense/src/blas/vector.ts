/** Vectors as the caller gives them, and the loops over them that several routines share. */
import { ChollaError, type DenseMatrix, type DType, type Scalar, type Values } from '@cholla/core'
import {
  arrayTypeOf,
  block,
  checkChoice,
  DTYPES,
  defaultDType,
  imaginaryPart,
  invalidArgument,
  isValuesOf,
  realPart,
  view,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import { checkOperand } from './operands.ts'

/** A typed array, interleaved if complex, or a view with one row or one column. */
export type VectorView<D extends DType = DType> = Values<D> | DenseMatrix<D>

/** Where the entries of a vector lie. `first` and `step` count numbers, not entries. */
export interface Strided {
  readonly matrix: DenseMatrix
  readonly data: Values
  readonly length: number
  readonly first: number
  readonly step: number
}

export function stridedOf(matrix: DenseMatrix): Strided {
  const { dtype, rows, cols, data, offset, ld } = matrix
  const width = widthOf(dtype)
  return { matrix, data, length: rows * cols, first: width * offset, step: cols === 1 ? width : width * ld }
}

/** The dtype that is asked for, or else that of the first view, or else the real one of the first array. */
export function dtypeOf(vectors: readonly VectorView[], requested: DType | undefined): DType {
  const matrix = vectors.find((x): x is DenseMatrix => !ArrayBuffer.isView(x) && x?.format === 'dense')
  const dtype = requested ?? matrix?.dtype ?? defaultDType(vectors[0])
  checkChoice('dtype', dtype, DTYPES)
  return dtype
}

export function checkedVector(name: string, x: VectorView, dtype: DType, length?: number): Strided {
  const vector = stridedOf(matrixOf(name, x, dtype))
  if (length === undefined || vector.length === length) return vector
  const unit = widthOf(dtype) === 2 ? 'complex entries' : 'entries'
  throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${length} ${unit}, got ${vector.length}`)
}

function matrixOf(name: string, x: VectorView, dtype: DType): DenseMatrix {
  if (ArrayBuffer.isView(x) || x?.format !== 'dense') {
    const expected = `a ${arrayTypeOf(dtype).name} or a ${dtype} view with one row or one column`
    if (!isValuesOf(dtype, x)) throw invalidArgument(name, expected, x)
    if (x.length % widthOf(dtype) !== 0) throw invalidArgument(name, 'of even length, as re, im pairs', x)
    return view(dtype, x.length / widthOf(dtype), 1, x)
  }
  checkOperand(name, x, dtype)
  if (x.rows === 1 || x.cols === 1) return x
  throw new ChollaError('INVALID_ARGUMENT', `${name} must have one row or one column, got ${x.rows} × ${x.cols}`)
}

export function copyVector(x: Strided, y: Strided): void {
  const complex = widthOf(x.matrix.dtype) === 2
  for (let k = 0, p = x.first, q = y.first; k < x.length; k++, p += x.step, q += y.step) {
    y.data[q] = x.data[p]
    if (complex) y.data[q + 1] = x.data[p + 1]
  }
}

/** A copy of `x` as a compact column. */
export function columnOf(x: Strided): DenseMatrix {
  const column = zeros(x.matrix.dtype, x.length, 1)
  copyVector(x, stridedOf(column))
  return column
}

/** x = α x. With α = 0 the old entries are not read. */
export function scaleVector(alpha: Scalar, { matrix, data, length, first, step }: Strided): void {
  if (alpha === 1) return
  const [re, im] = [realPart(alpha), imaginaryPart(alpha)]
  const end = first + length * step
  if (im === 0) {
    for (let part = 0; part < widthOf(matrix.dtype); part++) {
      for (let p = first + part; p < end; p += step) data[p] = re === 0 ? 0 : re * data[p]
    }
    return
  }
  for (let p = first; p < end; p += step) {
    const old = data[p]
    data[p] = re * old - im * data[p + 1]
    data[p + 1] = re * data[p + 1] + im * old
  }
}

export function scaleMatrix(alpha: Scalar, a: DenseMatrix): void {
  for (let j = 0; j < a.cols; j++) scaleVector(alpha, stridedOf(block(a, 0, j, a.rows, 1)))
}
