/** A 1 × 1 or 2 × 2 block of D. It is held as a scale times entries near 1, so no product of entries leaves the range. */

import type { Complex, Values } from '@cholla/core'
import { modulus } from '@cholla/core/internal'
import { times } from '../factor/decimal.ts'

export interface PivotBlock {
  readonly order: 1 | 2
  /** In column order. */
  readonly entries: readonly Complex[]
  /** The modulus of a 1 × 1 block, and that of the off-diagonal entry of a 2 × 2 one. */
  readonly scale: number
  /** The determinant of the block over `scale`. */
  readonly determinant: Complex
  /** The inverse of the block over `scale`, in column order. */
  readonly inverse: readonly Complex[]
}

function over({ re, im }: Complex, divisor: number): Complex {
  return { re: re / divisor, im: im / divisor }
}

function reciprocal({ re, im }: Complex): Complex {
  return over({ re, im: -im }, re * re + im * im)
}

export function singlePivot(d: Complex): PivotBlock {
  const scale = modulus(d.re, d.im)
  const determinant = scale === 0 ? d : over(d, scale)
  return { order: 1, entries: [d], scale, determinant, inverse: [{ re: determinant.re, im: -determinant.im }] }
}

/** The block [first, above; below, second], whose off-diagonal entries are not zero. */
export function doublePivot(first: Complex, below: Complex, second: Complex, mirror: 1 | -1): PivotBlock {
  const entries = [first, below, { re: below.re, im: mirror * below.im }, second]
  const scale = modulus(below.re, below.im)
  const [a, b, c, d] = entries.map((entry) => over(entry, scale))
  const [along, across] = [times(a, d), times(b, c)]
  const determinant = { re: along.re - across.re, im: along.im - across.im }
  const inverse = [d, over(b, -1), over(c, -1), a].map((entry) => times(entry, reciprocal(determinant)))
  return { order: 2, entries, scale, determinant, inverse }
}

/**
 * Multiplies one or two entries of `data`, `step` entries apart, by the inverse of a block: a column from the left,
 * or a row from the right.
 */
export function divideByPivot(
  { order, scale, inverse }: PivotBlock,
  side: 'left' | 'right',
  data: Values,
  width: number,
  at: number,
  step: number,
): void {
  const first = width * at
  const second = first + width * step
  const re0 = data[first] / scale
  const im0 = width === 2 ? data[first + 1] / scale : 0
  const re1 = order === 2 ? data[second] / scale : 0
  const im1 = order === 2 && width === 2 ? data[second + 1] / scale : 0
  for (let k = 0, to = first; k < order; k++, to = second) {
    const p = inverse[side === 'left' ? k : 2 * k]
    const q = order === 1 ? p : inverse[side === 'left' ? k + 2 : 2 * k + 1]
    data[to] = p.re * re0 - p.im * im0 + (q.re * re1 - q.im * im1)
    if (width === 2) data[to + 1] = p.re * im0 + p.im * re0 + (q.re * im1 + q.im * re1)
  }
}
