/** Work on single columns and narrow panels. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, isComplex, modulus, widthOf } from '@cholla/core/internal'
import type { KernelSet, Operation } from '@cholla/kernels'
import { MAX_PANEL_ROWS, SCRATCH_ENTRIES, viewLike } from '@cholla/kernels/internal'

/** The first entries of the scratch stay free for small vectors. */
const SPARE_ENTRIES = 64

/** Long sums are made in pieces of this many terms. The roundings of a constant column all lean one way, and add up. */
export const SUM_LENGTH = 1024

/** Runs `work` on a copy of `panel` in the scratch, where the kernels copy nothing, or in place if it is too large. */
export function inScratch(kernels: KernelSet, panel: DenseMatrix, work: (panel: DenseMatrix) => void): void {
  const fits = SPARE_ENTRIES + (panel.rows + 10) * panel.cols <= SCRATCH_ENTRIES
  const place = fits ? viewLike(panel, kernels.scratch, SPARE_ENTRIES) : panel
  if (fits) copyInto(panel, place)
  work(place)
  if (fits) copyInto(place, panel)
}

/** y += α op(A) x, for any number of rows. */
export function addVectorProduct(
  kernels: KernelSet,
  alpha: number,
  { matrix: a, operation }: { matrix: DenseMatrix; operation: Operation },
  x: DenseMatrix,
  y: DenseMatrix,
): void {
  const height = operation === 'none' ? MAX_PANEL_ROWS : SUM_LENGTH
  for (let i = 0; i < a.rows; i += height) {
    const rows = Math.min(height, a.rows - i)
    for (let j = 0; j < a.cols; j += MAX_PANEL_ROWS) {
      const cols = Math.min(MAX_PANEL_ROWS, a.cols - j)
      const part = block(a, i, j, rows, cols)
      if (operation === 'none') kernels.gemv(alpha, part, block(x, j, 0, cols, 1), block(y, i, 0, rows, 1), operation)
      else kernels.gemv(alpha, part, block(x, i, 0, rows, 1), block(y, j, 0, cols, 1), operation)
    }
  }
}

/** Column j of `a`, from row `first` down. */
export function columnFrom(a: DenseMatrix, first: number, j: number): DenseMatrix {
  return block(a, first, j, a.rows - first, 1)
}

/** |aᵢⱼ| */
export function sizeAt({ dtype, data, offset, ld }: DenseMatrix, i: number, j: number): number {
  const at = offset + i + j * ld
  return isComplex(dtype) ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at])
}

/** Divides a column by re + i·im. Smith's method forms no square, so it holds over the whole range. */
export function divideColumn({ dtype, rows, data, offset }: DenseMatrix, re: number, im: number): void {
  const width = widthOf(dtype)
  const end = width * (offset + rows)
  if (im === 0) {
    for (let at = width * offset; at < end; at++) data[at] /= re
    return
  }
  const [p, q] = Math.abs(re) >= Math.abs(im) ? [1, im / re] : [re / im, 1]
  const divisor = re * p + im * q
  for (let at = 2 * offset; at < end; at += 2) {
    const real = data[at]
    data[at] = (real * p + data[at + 1] * q) / divisor
    data[at + 1] = (data[at + 1] * p - real * q) / divisor
  }
}

/** ‖A‖₁, or the same for the upper triangle alone. */
export function oneNorm(a: DenseMatrix, triangle?: 'upper'): number {
  const { data, offset, ld } = a
  const complex = isComplex(a.dtype)
  let norm = 0
  for (let j = 0; j < a.cols; j++) {
    let sum = 0
    for (let at = offset + j * ld, end = at + (triangle ? j + 1 : a.rows); at < end; at++) {
      sum += complex ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at])
    }
    norm = Math.max(norm, sum)
  }
  return norm
}
