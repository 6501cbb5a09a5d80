/** Products of a matrix and one vector, four columns at a time. */
import { COMPLEX, Real } from './dtype'
import {
  addProduct,
  ENTRY,
  firstEntries,
  imaginaryAt,
  pairs,
  realAt,
  storeMasked,
  subtractProduct,
  sumOfLanes,
  swapParts,
  times,
  VECTOR,
} from './entries'
import { View } from './view'

/** y += α A x */
export function addColumns(alphaRe: Real, alphaIm: Real, a: View, x: i32, y: i32): void {
  const across = a.across
  for (let j = 0; j < a.cols; j += 4) {
    // A last group of fewer columns repeats its last one, and never uses the repeats.
    const last = min(3, a.cols - 1 - j)
    const x0 = x + j * ENTRY
    const x1 = x0 + min(1, last) * ENTRY
    const x2 = x0 + min(2, last) * ENTRY
    const x3 = x0 + last * ENTRY
    const re0 = inline.always(realFactor(alphaRe, alphaIm, x0))
    const im0 = inline.always(imaginaryFactor(alphaRe, alphaIm, x0))
    const re1 = inline.always(realFactor(alphaRe, alphaIm, x1))
    const im1 = inline.always(imaginaryFactor(alphaRe, alphaIm, x1))
    const re2 = inline.always(realFactor(alphaRe, alphaIm, x2))
    const im2 = inline.always(imaginaryFactor(alphaRe, alphaIm, x2))
    const re3 = inline.always(realFactor(alphaRe, alphaIm, x3))
    const im3 = inline.always(imaginaryFactor(alphaRe, alphaIm, x3))
    const end = y + a.rows * ENTRY
    let from = a.at + j * across
    let to = y
    for (; last === 3 && to + VECTOR <= end; to += VECTOR, from += VECTOR) {
      const front = v128.add<Real>(times(v128.load(from), re0, im0), times(v128.load(from + across), re1, im1))
      const back = v128.add<Real>(
        times(v128.load(from + 2 * across), re2, im2),
        times(v128.load(from + 3 * across), re3, im3),
      )
      v128.store(to, v128.add<Real>(v128.load(to), v128.add<Real>(front, back)))
    }
    for (; to < end; to += VECTOR, from += VECTOR) {
      let sum = times(v128.load(from), re0, im0)
      if (last > 0) sum = v128.add<Real>(sum, times(v128.load(from + across), re1, im1))
      if (last > 1) {
        let back = times(v128.load(from + 2 * across), re2, im2)
        if (last > 2) back = v128.add<Real>(back, times(v128.load(from + 3 * across), re3, im3))
        sum = v128.add<Real>(sum, back)
      }
      sum = v128.add<Real>(v128.load(to), sum)
      if (to + VECTOR <= end) v128.store(to, sum)
      else storeMasked(to, sum, firstEntries((end - to) / ENTRY))
    }
  }
}

/** α times the entry at `at`, in the two parts that `times` takes. */
function realFactor(alphaRe: Real, alphaIm: Real, at: i32): v128 {
  return v128.splat<Real>(COMPLEX ? alphaRe * realAt(at) - alphaIm * imaginaryAt(at) : alphaRe * realAt(at))
}

function imaginaryFactor(alphaRe: Real, alphaIm: Real, at: i32): v128 {
  if (!COMPLEX) return i32x4.splat(0)
  const im = alphaRe * imaginaryAt(at) + alphaIm * realAt(at)
  return pairs(-im, im)
}

/** y += α Aᵀ x, or α Aᴴ x if the view says so. */
export function addDots(alphaRe: Real, alphaIm: Real, a: View, x: i32, y: i32): void {
  const sign: Real = a.conjugate ? -1 : 1
  const end = x + a.rows * ENTRY
  let j = 0
  for (; !COMPLEX && j + 4 <= a.cols; j += 4) addFourDots(alphaRe, a.at + j * a.across, a.across, x, end, y + j * ENTRY)
  for (; j < a.cols; j++) {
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

/** For real entries. Four sums share each load of x. */
function addFourDots(alpha: Real, from: i32, across: i32, x: i32, end: i32, y: i32): void {
  let sum0 = i32x4.splat(0)
  let sum1 = sum0
  let sum2 = sum0
  let sum3 = sum0
  for (; x + VECTOR <= end; x += VECTOR, from += VECTOR) {
    const v = v128.load(x)
    sum0 = addProduct(sum0, v128.load(from), v)
    sum1 = addProduct(sum1, v128.load(from + across), v)
    sum2 = addProduct(sum2, v128.load(from + 2 * across), v)
    sum3 = addProduct(sum3, v128.load(from + 3 * across), v)
  }
  const mask = firstEntries((end - x) / ENTRY)
  const rest = v128.and(v128.load(x), mask)
  inline.always(finishDot(alpha, addProduct(sum0, v128.and(v128.load(from), mask), rest), y))
  inline.always(finishDot(alpha, addProduct(sum1, v128.and(v128.load(from + across), mask), rest), y + ENTRY))
  inline.always(finishDot(alpha, addProduct(sum2, v128.and(v128.load(from + 2 * across), mask), rest), y + 2 * ENTRY))
  inline.always(finishDot(alpha, addProduct(sum3, v128.and(v128.load(from + 3 * across), mask), rest), y + 3 * ENTRY))
}

function finishDot(alpha: Real, sum: v128, y: i32): void {
  store<Real>(y, realAt(y) + alpha * inline.always(sumOfLanes(sum)))
}
