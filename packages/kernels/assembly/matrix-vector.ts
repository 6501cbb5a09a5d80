/** Products of a matrix and one vector, four columns at a time. */
import { COMPLEX, Real } from './dtype'
import {
  ENTRY,
  firstEntries,
  imaginaryAt,
  PER_VECTOR,
  pairs,
  realAt,
  storeMasked,
  subtractProduct,
  sumOfLanes,
  swapParts,
  times,
  VECTOR,
} from './entries'
import { TEMPORARY } from './layout'
import { View } from './view'

/** y += α A x */
export function addColumns(alphaRe: Real, alphaIm: Real, a: View, x: i32, y: i32): void {
  const across = a.across
  for (let j = 0; j < a.cols; j += 4) {
    const count = min(4, a.cols - j)
    for (let k = 0; k < count; k++) {
      const re = realAt(x + (j + k) * ENTRY)
      const im = imaginaryAt(x + (j + k) * ENTRY)
      const scaledIm = alphaRe * im + alphaIm * re
      v128.store(TEMPORARY + 2 * k * VECTOR, v128.splat<Real>(COMPLEX ? alphaRe * re - alphaIm * im : alphaRe * re))
      v128.store(TEMPORARY + 2 * k * VECTOR, pairs(-scaledIm, scaledIm), VECTOR)
    }
    for (
      let to = y, from = a.at + j * across, left = a.rows;
      left > 0;
      to += VECTOR, from += VECTOR, left -= PER_VECTOR
    ) {
      let sum = inline.always(plusColumn(v128.load(to), from, 0))
      if (count > 1) sum = inline.always(plusColumn(sum, from + across, 1))
      if (count > 2) sum = inline.always(plusColumn(sum, from + 2 * across, 2))
      if (count > 3) sum = inline.always(plusColumn(sum, from + 3 * across, 3))
      if (left >= PER_VECTOR) v128.store(to, sum)
      else storeMasked(to, sum, firstEntries(left))
    }
  }
}

function plusColumn(sum: v128, from: i32, k: i32): v128 {
  const re = v128.load(TEMPORARY + 2 * k * VECTOR)
  const im = COMPLEX ? v128.load(TEMPORARY + (2 * k + 1) * VECTOR) : re
  return v128.add<Real>(sum, times(v128.load(from), re, im))
}

/** y += α Aᵀ x, or α Aᴴ x if the view says so. */
export function addDots(alphaRe: Real, alphaIm: Real, a: View, x: i32, y: i32): void {
  const sign: Real = a.conjugate ? -1 : 1
  const end = x + a.rows * ENTRY
  for (let j = 0; j < a.cols; j++) {
    const toColumn = a.at + j * a.across - x
    // Two sums hide the latency of addition. For complex entries they gather the two parts.
    let first = i32x4.splat(0)
    let second = first
    let at = x
    if (!COMPLEX) {
      for (; at + 2 * VECTOR <= end; at += 2 * VECTOR) {
        first = v128.add<Real>(first, v128.mul<Real>(v128.load(at + toColumn), v128.load(at)))
        second = v128.add<Real>(second, v128.mul<Real>(v128.load(at + toColumn, VECTOR), v128.load(at, VECTOR)))
      }
    }
    for (; at < end; at += VECTOR) {
      const mask = firstEntries((end - at) / ENTRY)
      const column = v128.load(at + toColumn)
      first = v128.add<Real>(first, v128.and(v128.mul<Real>(column, v128.load(at)), mask))
      if (COMPLEX) second = v128.add<Real>(second, v128.and(v128.mul<Real>(column, swapParts(v128.load(at))), mask))
    }
    const re = sumOfLanes(COMPLEX ? v128.mul<Real>(first, pairs(1, -sign)) : v128.add<Real>(first, second))
    const im: Real = COMPLEX ? sumOfLanes(v128.mul<Real>(second, pairs(1, sign))) : 0
    subtractProduct(y + j * ENTRY, -alphaRe, -alphaIm, re, im)
  }
}
