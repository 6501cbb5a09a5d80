/** Between sparse and dense matrices. */

import { allocate, widthOf } from '@cholla/core/internal'
import { ChollaError, type DenseMatrix, dense, type Matrix, type SparseMatrix, sparse } from 'cholla'
import { forEachStored } from './entries.ts'

/** Past this many entries, 2 GiB, a sparse matrix is surely not meant to be made dense. */
const MAX_FILLED_ENTRIES = 2 ** 28

export function asDense(name: string, a: Matrix): DenseMatrix {
  if (a.format === 'dense') return a
  const { rows, cols, dtype } = a
  if (rows * cols > MAX_FILLED_ENTRIES) {
    throw new ChollaError('TOO_LARGE', `${name} is ${rows} × ${cols}, too large to be made dense`)
  }
  const width = widthOf(dtype)
  const data = allocate(dtype, rows * cols)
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
  return a.format === 'csc' ? a : sparse(a)
}
