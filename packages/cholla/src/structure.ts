/** Glances at a square dense matrix, in O(n) time, that rule out methods before they copy it. They prove nothing. */
import type { DenseMatrix } from '@cholla/core'
import { modulus, symmetryTolerance, widthOf } from '@cholla/core/internal'

function entryAt({ dtype, data, offset, ld }: DenseMatrix, i: number, j: number): [re: number, im: number] {
  const at = widthOf(dtype) * (offset + i + j * ld)
  return [data[at], widthOf(dtype) === 2 ? data[at + 1] : 0]
}

/** Whether the first column mirrors the first row, up to rounding. */
export function mayBeMirrored(a: DenseMatrix, symmetry: 'hermitian' | 'symmetric'): boolean {
  const sign = symmetry === 'hermitian' ? -1 : 1
  const scaleOf = (i: number): number => Math.sqrt(modulus(...entryAt(a, i, i)))
  for (let i = 1; i < a.rows; i++) {
    const [below, above] = [entryAt(a, i, 0), entryAt(a, 0, i)]
    const size = Math.max(modulus(...below), scaleOf(0) * scaleOf(i))
    if (modulus(below[0] - above[0], below[1] - sign * above[1]) > symmetryTolerance(a.dtype) * size) return false
  }
  return true
}

export function hasPositiveDiagonal(a: DenseMatrix): boolean {
  for (let j = 0; j < a.rows; j++) if (entryAt(a, j, j)[0] <= 0) return false
  return true
}
