import type { DenseMatrix, DType, SparseMatrix } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
import { allocateIndices, checkEntryCount, csc } from '../csc/csc.ts'

/** The nonzero entries of a dense matrix. With a `bandwidth`, those of its lower band, which stand for a Hermitian matrix. */
export function nonzerosOf<D extends DType>(a: DenseMatrix<D>, bandwidth?: number): SparseMatrix<D> {
  const { dtype, rows, cols, data, offset, ld } = a
  const width = widthOf(dtype)
  const walk = (visit: (i: number, j: number, at: number) => void): void => {
    for (let j = 0; j < cols; j++) {
      const end = bandwidth === undefined ? rows : Math.min(rows, j + bandwidth + 1)
      for (let i = bandwidth === undefined ? 0 : j, at = width * (offset + i + j * ld); i < end; i++, at += width)
        if (data[at] !== 0 || data[at + width - 1] !== 0) visit(i, j, at)
    }
  }
  let count = 0
  walk(() => count++)
  checkEntryCount(count, 'Keep it dense')
  const [colPtr, rowIndex, values] = [allocateIndices(cols + 1), allocateIndices(count), allocate(dtype, count)]
  let next = 0
  walk((i, j, at) => {
    for (let part = 0; part < width; part++) values[width * next + part] = data[at + part]
    rowIndex[next++] = i
    colPtr[j + 1]++
  })
  for (let j = 0; j < cols; j++) colPtr[j + 1] += colPtr[j]
  return csc(dtype, { rows, cols, colPtr, rowIndex }, values, bandwidth === undefined ? 'general' : 'hermitian')
}
