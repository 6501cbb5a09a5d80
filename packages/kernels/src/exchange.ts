/** Symmetric exchanges of rows and columns, as pivoting makes them. */
import type { DenseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'

/** Exchanges `count` entries from `x` on, `xStep` apart, with those from `y` on, and multiplies imaginary parts by `sign`. */
function exchangeRuns(
  a: DenseMatrix,
  x: number,
  xStep: number,
  y: number,
  yStep: number,
  count: number,
  sign = 1,
): void {
  const { data } = a
  const width = widthOf(a.dtype)
  for (let k = 0; k < count; k++) {
    const p = width * (a.offset + x + k * xStep)
    const q = width * (a.offset + y + k * yStep)
    const re = data[p]
    data[p] = data[q]
    data[q] = re
    if (width === 1) continue
    const im = data[p + 1]
    data[p + 1] = sign * data[q + 1]
    data[q + 1] = sign * im
  }
}

/** Exchanges rows i and j in the first `cols` columns. */
export function exchangeRows(a: DenseMatrix, i: number, j: number, cols: number): void {
  exchangeRuns(a, i, a.ld, j, a.ld, cols)
}

/** Exchanges rows and columns i ≤ j of a symmetric or Hermitian matrix, of which `a` is a lower trapezoid. */
export function exchangeSymmetric(a: DenseMatrix, i: number, j: number, hermitian: boolean): void {
  if (i === j) return
  const { rows, ld } = a
  const sign = hermitian ? -1 : 1
  exchangeRows(a, i, j, i)
  exchangeRuns(a, i + i * ld, 1, j + j * ld, 1, 1)
  exchangeRuns(a, i + 1 + i * ld, 1, j + (i + 1) * ld, ld, j - i - 1, sign)
  if (isComplex(a.dtype)) a.data[2 * (a.offset + j + i * ld) + 1] *= sign
  exchangeRuns(a, j + 1 + i * ld, 1, j + 1 + j * ld, 1, rows - j - 1)
}
