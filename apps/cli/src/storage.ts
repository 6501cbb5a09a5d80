/** Between sparse and dense matrices. */
import { ChollaError, type DenseMatrix, dense, type Matrix, type SparseMatrix, sparse } from 'cholla'
import { forEachStored, isComplex, isSingle } from './entries.ts'

/** Past this many entries, 2 GiB, a sparse matrix is surely not meant to be made dense. */
const MAX_FILLED_ENTRIES = 2 ** 28

export function asDense(name: string, a: Matrix): DenseMatrix {
  if (a.format === 'dense') return a
  const { rows, cols, dtype } = a
  if (rows * cols > MAX_FILLED_ENTRIES) {
    throw new ChollaError('TOO_LARGE', `${name} is ${rows} × ${cols}, too large to be made dense`)
  }
  const width = isComplex(a) ? 2 : 1
  const data = new (isSingle(a) ? Float32Array : Float64Array)(width * rows * cols)
  const place = (i: number, j: number, re: number, im: number): void => {
    data[width * (i + j * rows)] = re
    if (width === 2) data[2 * (i + j * rows) + 1] = im
  }
  forEachStored(a, (i, j, re, im) => {
    if (a.symmetry !== 'general') place(j, i, re, a.symmetry === 'hermitian' ? -im : im)
    place(i, j, re, im)
  })
  return dense({ rows, cols, data, dtype })
}

/** Leaves out the zeros of a dense matrix. */
export function asSparse(a: Matrix): SparseMatrix {
  if (a.format === 'csc') return a
  const width = isComplex(a) ? 2 : 1
  let count = 0
  forEachStored(a, (_i, _j, re, im) => {
    if (re !== 0 || im !== 0) count++
  })
  const [row, col, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(width * count)]
  let k = 0
  forEachStored(a, (i, j, re, im) => {
    if (re === 0 && im === 0) return
    row[k] = i
    col[k] = j
    values[width * k] = re
    if (width === 2) values[2 * k + 1] = im
    k++
  })
  return sparse({ rows: a.rows, cols: a.cols, row, col, values, dtype: a.dtype })
}
