import type { DenseMatrix } from '@cholla/core'
import { bytesPerEntry } from '@cholla/core/internal'

/** Whether two views of one dtype share a cell, also through different typed arrays on one buffer. */
export function overlaps(a: DenseMatrix, b: DenseMatrix): boolean {
  if (a.rows * a.cols === 0 || b.rows * b.cols === 0 || a.data.buffer !== b.data.buffer) return false
  if (a.cols > b.cols) return overlaps(b, a)
  // Positions count entries from the first of `b`.
  const shift = a.offset - b.offset + (a.data.byteOffset - b.data.byteOffset) / bytesPerEntry(a.dtype)
  for (let j = 0, start = shift; j < a.cols; j++, start += a.ld) {
    const firstToEndLater = Math.max(0, Math.floor((start - b.rows) / b.ld) + 1)
    if (firstToEndLater < b.cols && firstToEndLater * b.ld < start + a.rows) return true
  }
  return false
}
