/**
 * Matrices as the arrays that other libraries take. Those know nothing of `symmetry`, so both triangles are written
 * out. Every array is new, since its next owner may change it.
 */
import {
  ChollaError,
  type DenseMatrix,
  type DType,
  type Matrix,
  type Scalar,
  type SparseMatrix,
  type Values,
} from '@cholla/core'
import { checkOptionKeys, copyNumbers, copyOf, isComplex, widthOf, zeros } from '@cholla/core/internal'
import { checkedCanonical, checkMatrix } from '../csc/check.ts'
import { columnIndices } from '../csc/csc.ts'
import { type EntryOf, entryAt } from '../csc/entry.ts'
import { transposeStored } from '../csc/transpose.ts'
import { toGeneral } from '../csc/triangles.ts'
import type { IndexBase } from './init.ts'
import { checkBase } from './positions.ts'

/** Compressed rows or columns under SciPy's names, sorted and without duplicates. `sparse` takes them back. */
export interface CompressedArrays<D extends DType = DType> {
  format: 'csr' | 'csc'
  dtype: D
  shape: [rows: number, cols: number]
  base: IndexBase
  indptr: Int32Array
  indices: Int32Array
  data: Values<D>
}

/** Triplets, column by column and without duplicates. `sparse` takes them back. */
export interface TripletArrays<D extends DType = DType> {
  dtype: D
  rows: number
  cols: number
  base: IndexBase
  row: Int32Array
  col: Int32Array
  values: Values<D>
}

interface IndexOptions {
  /** What the indices count from: 0 (the default) or 1. */
  base?: IndexBase
}

/** Nested arrays lie on the JavaScript heap, whose exhaustion ends the process. This many bytes fit a default one. */
const MAX_NESTED_BYTES = 2 ** 30

/** The compressed rows of a sparse matrix, with both triangles. */
export function toCsr<D extends DType>(a: SparseMatrix<D>, options: IndexOptions = {}): CompressedArrays<D> {
  const base = baseOf('toCsr', options)
  const arrays = compressedArrays(transposeStored(whole(a)), base)
  return { format: 'csr', shape: [a.rows, a.cols], ...arrays }
}

/** The compressed columns of a sparse matrix, with both triangles. */
export function toCsc<D extends DType>(a: SparseMatrix<D>, options: IndexOptions = {}): CompressedArrays<D> {
  const base = baseOf('toCsc', options)
  const arrays = compressedArrays(whole(a), base)
  return { format: 'csc', shape: [a.rows, a.cols], ...arrays }
}

/** The triplets of a sparse matrix, with both triangles. */
export function toTriplets<D extends DType>(a: SparseMatrix<D>, options: IndexOptions = {}): TripletArrays<D> {
  const base = baseOf('toTriplets', options)
  const general = whole(a)
  const { dtype, indices: row, data: values } = compressedArrays(general, base)
  return { dtype, rows: a.rows, cols: a.cols, base, row, col: counted(columnIndices(general), base), values }
}

/** A dense or sparse matrix as an array of rows, as `dense` takes. A complex entry is `{ re, im }`. */
export function toRows<D extends DType>(a: Matrix<D>): EntryOf<D>[][]
export function toRows(a: Matrix): Scalar[][] {
  checkMatrix('A', a)
  checkFitsHeap(a)
  const tabulate = (at: (i: number, j: number) => Scalar): Scalar[][] =>
    Array.from({ length: a.rows }, (_, i) => Array.from({ length: a.cols }, (_, j) => at(i, j)))
  if (a.format === 'dense') return tabulate((i, j) => entryAt(a.dtype, a.data, a.offset + i + j * a.ld))
  const { colPtr, rowIndex, values } = whole(a)
  const zero = new Float64Array(widthOf(a.dtype))
  const next = colPtr.slice()
  return tabulate((i, j) =>
    next[j] < colPtr[j + 1] && rowIndex[next[j]] === i
      ? entryAt(a.dtype, values, next[j]++)
      : entryAt(a.dtype, zero, 0),
  )
}

function checkFitsHeap({ dtype, rows, cols }: Matrix): void {
  const [bytesPerRow, bytesPerEntry] = [64, isComplex(dtype) ? 80 : 8]
  if (rows * (bytesPerRow + cols * bytesPerEntry) <= MAX_NESTED_BYTES) return
  throw new ChollaError(
    'TOO_LARGE',
    `A ${rows} × ${cols} matrix takes over 1 GiB as nested arrays. Use toCsr if it is sparse, or its data if it is dense`,
  )
}

function baseOf(call: string, options: IndexOptions): IndexBase {
  checkOptionKeys(options, ['base'], call)
  const { base = 0 } = options
  checkBase(base)
  return base
}

/** The general, sorted form of a caller's matrix. It may be the matrix itself. */
/** A dense copy, with both triangles. */
export function toDense<D extends DType>(a: Matrix<D>): DenseMatrix<D> {
  checkMatrix('A', a)
  if (a.format === 'dense') return copyOf(a)
  const full = zeros(a.dtype, a.rows, a.cols)
  const { colPtr, rowIndex, values } = whole(a)
  const width = widthOf(a.dtype)
  for (let j = 0; j < a.cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++)
      copyNumbers(values, width * p, full.data, width * (rowIndex[p] + j * full.ld), width)
  }
  return full
}

function whole<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  return toGeneral(checkedCanonical('A', a))
}

function compressedArrays<D extends DType>(
  { dtype, colPtr, rowIndex, values }: SparseMatrix<D>,
  base: IndexBase,
): Omit<CompressedArrays<D>, 'format' | 'shape'> {
  const data = values.slice() as Values<D>
  return { dtype, base, indptr: counted(colPtr, base), indices: counted(rowIndex, base), data }
}

function counted(indices: Int32Array, base: IndexBase): Int32Array {
  return base === 0 ? indices.slice() : indices.map((index) => index + base)
}
