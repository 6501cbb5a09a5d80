/** The copy, the norm and the test for symmetry of a real matrix, in one pass. No other thread can work until it ends. */
import type { DenseMatrix } from '@cholla/core'
import { throwIfStopped } from '@cholla/scheduler/internal'

/** The mirror images of this many rows lie on as many pages, which stay in the processor's table. A multiple of 4. */
const BAND_ROWS = 256

/**
 * Copies the lower triangle of `a` into `target`, and adds the size of each entry to the `sums` of its row and column.
 * Tells whether every entry equals its mirror image.
 */
export function readSymmetric(a: DenseMatrix, target: DenseMatrix, sums: Float64Array): boolean {
  const n = a.rows
  let isExact = true
  for (let top = 0; top < n; top += BAND_ROWS) {
    throwIfStopped()
    const bottom = Math.min(top + BAND_ROWS, n)
    for (let j = 0; j < bottom; j += 4) {
      if (j >= top) isExact = readCorner(a, target, sums, j, Math.min(j + 4, n)) && isExact
      if (j + 4 < bottom) isExact = readFourColumns(a, target, sums, j, Math.max(top, j + 4), bottom) && isExact
    }
  }
  return isExact
}

/** The triangle of rows and columns `first` to `end` − 1. */
function readCorner(a: DenseMatrix, target: DenseMatrix, sums: Float64Array, first: number, end: number): boolean {
  const { data, offset, ld } = a
  const { data: copy, offset: copyOffset, ld: copyLd } = target
  let isExact = true
  for (let j = first; j < end; j++) {
    let sum = sums[j]
    for (let i = j; i < end; i++) {
      const entry = data[offset + i + j * ld]
      if (entry !== data[offset + j + i * ld]) isExact = false
      copy[copyOffset + i + j * copyLd] = entry
      sum += Math.abs(entry)
      sums[i] += Math.abs(entry)
    }
    sums[j] = sum
  }
  return isExact
}

/** Rows `top` to `bottom` − 1 of the columns from j on. The four mirror images of a row are neighbours in memory. */
function readFourColumns(
  { data, offset, ld }: DenseMatrix,
  { data: copy, offset: copyOffset, ld: copyLd }: DenseMatrix,
  sums: Float64Array,
  j: number,
  top: number,
  bottom: number,
): boolean {
  let isExact = true
  let sum0 = sums[j]
  let sum1 = sums[j + 1]
  let sum2 = sums[j + 2]
  let sum3 = sums[j + 3]
  let from = offset + top + j * ld
  let mirror = offset + j + top * ld
  let to = copyOffset + top + j * copyLd
  for (let i = top; i < bottom; i++, from++, to++, mirror += ld) {
    const x0 = data[from]
    const x1 = data[from + ld]
    const x2 = data[from + 2 * ld]
    const x3 = data[from + 3 * ld]
    if (x0 !== data[mirror] || x1 !== data[mirror + 1] || x2 !== data[mirror + 2] || x3 !== data[mirror + 3]) {
      isExact = false
    }
    copy[to] = x0
    copy[to + copyLd] = x1
    copy[to + 2 * copyLd] = x2
    copy[to + 3 * copyLd] = x3
    sum0 += Math.abs(x0)
    sum1 += Math.abs(x1)
    sum2 += Math.abs(x2)
    sum3 += Math.abs(x3)
    sums[i] += Math.abs(x0) + Math.abs(x1) + (Math.abs(x2) + Math.abs(x3))
  }
  sums[j] = sum0
  sums[j + 1] = sum1
  sums[j + 2] = sum2
  sums[j + 3] = sum3
  return isExact
}
