/** The two triangles of a dense matrix: whether they mirror each other, and the matrix that one of them stands for. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { checkChoice, checkFinite, copyOf, modulus, symmetryTolerance, TRIANGLES, widthOf } from '@cholla/core/internal'
import { checkHermitian } from '@cholla/dense/internal'
import { hasCode } from '../failures.ts'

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

export function isHermitianUpToRounding(a: DenseMatrix): boolean {
  try {
    checkHermitian(a, undefined)
    return true
  } catch (error) {
    if (hasCode(error, ['NOT_SYMMETRIC'])) return false
    throw error
  }
}

/** The Hermitian matrix that one triangle of `a` defines. */
export function mirrored(a: DenseMatrix, triangle: Triangle): DenseMatrix {
  checkChoice('triangle', triangle, TRIANGLES)
  checkFinite('A', a, triangle)
  const full = copyOf(a)
  const { data, rows: n } = full
  const width = widthOf(a.dtype)
  const [down, across] = triangle === 'lower' ? [width, width * n] : [width * n, width]
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const from = i * down + j * across
      const to = j * down + i * across
      data[to] = data[from]
      if (width === 2) data[to + 1] = -data[from + 1]
    }
  }
  return full
}
