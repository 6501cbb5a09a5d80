/** Moving the rows of a matrix about. */
import type { DenseMatrix, Values } from '@cholla/core'
import { allocate, copyNumbers, isComplex, widthOf } from '@cholla/core/internal'

export function swapEntries(data: Values | Int32Array, width: number, first: number, second: number): void {
  for (let p = width * first, q = width * second, end = p + width; p < end; p++, q++) {
    const kept = data[p]
    data[p] = data[q]
    data[q] = kept
  }
}

/** Exchanges rows i and k in the columns from `first` to `end` − 1. */
export function swapTwoRows(
  { dtype, data, offset, ld }: DenseMatrix,
  i: number,
  k: number,
  first: number,
  end: number,
): void {
  const width = widthOf(dtype)
  for (let j = first; j < end; j++) swapEntries(data, width, offset + i + j * ld, offset + k + j * ld)
}

/** X = X(p, :), or X(p, :) = X to go `'back'`. */
export function permuteRows(x: DenseMatrix, permutation: Int32Array, direction: 'forth' | 'back'): void {
  const { dtype, rows, cols, data } = x
  const width = widthOf(dtype)
  const old = allocate(dtype, rows)
  for (let j = 0; j < cols; j++) {
    const column = width * (x.offset + j * x.ld)
    copyNumbers(data, column, old, 0, width * rows)
    for (let i = 0; i < rows; i++) {
      const from = width * (direction === 'forth' ? permutation[i] : i)
      const to = column + width * (direction === 'forth' ? i : permutation[i])
      copyNumbers(old, from, data, to, width)
    }
  }
}

/** Conjugates a compact matrix. */
export function conjugate({ dtype, data }: DenseMatrix): void {
  if (isComplex(dtype)) for (let at = 1; at < data.length; at += 2) data[at] = 0 - data[at]
}
