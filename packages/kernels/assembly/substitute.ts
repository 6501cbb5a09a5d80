/**
 * Solves with a panel of L and one vector. Vectors are counted from the last row up, so that they keep their places
 * from column to column and a load never straddles two recent stores.
 */
import { COMPLEX, Real } from './dtype'
import {
  ENTRY,
  imaginaryAt,
  pairs,
  realAt,
  setEntry,
  subtractProduct,
  sumOfLanes,
  swapParts,
  times,
  VECTOR,
} from './entries'
import { View } from './view'

export function substituteForward(panel: View, x: i32): void {
  const end = x + panel.rows * ENTRY
  for (let j = 0, pivot = x; j < panel.cols; j++, pivot += ENTRY) {
    const toColumn = panel.at + j * panel.across - x
    const diagonal = realAt(pivot + toColumn)
    const re = realAt(pivot) / diagonal
    const im = imaginaryAt(pivot) / diagonal
    setEntry(pivot, re, im)
    const res = v128.splat<Real>(re)
    const ims = pairs(-im, im)
    let at = end - VECTOR
    for (; at > pivot; at -= VECTOR) {
      v128.store(at, v128.sub<Real>(v128.load(at), times(v128.load(at + toColumn), res, ims)))
    }
    for (at += VECTOR - ENTRY; at > pivot; at -= ENTRY) {
      inline.always(subtractProduct(at, realAt(at + toColumn), imaginaryAt(at + toColumn), re, im))
    }
  }
}

export function substituteBackward(panel: View, x: i32): void {
  const end = x + panel.rows * ENTRY
  for (let j = panel.cols - 1, pivot = x + j * ENTRY; j >= 0; j--, pivot -= ENTRY) {
    const toColumn = panel.at + j * panel.across - x
    // Two sums hide the latency of addition. For complex entries they gather the two parts of lᴴ x.
    let first = i32x4.splat(0)
    let second = first
    let at = end - VECTOR
    if (!COMPLEX) {
      for (; at - VECTOR > pivot; at -= 2 * VECTOR) {
        first = v128.add<Real>(first, v128.mul<Real>(v128.load(at + toColumn), v128.load(at)))
        second = v128.add<Real>(second, v128.mul<Real>(v128.load(at + toColumn - VECTOR), v128.load(at - VECTOR)))
      }
    }
    for (; at > pivot; at -= VECTOR) {
      const l = v128.load(at + toColumn)
      first = v128.add<Real>(first, v128.mul<Real>(l, v128.load(at)))
      if (COMPLEX) second = v128.add<Real>(second, v128.mul<Real>(l, swapParts(v128.load(at))))
    }
    const re = inline.always(sumOfLanes(COMPLEX ? first : v128.add<Real>(first, second)))
    const im: Real = COMPLEX ? inline.always(sumOfLanes(v128.mul<Real>(second, pairs(1, -1)))) : 0
    setEntry(pivot, realAt(pivot) - re, imaginaryAt(pivot) - im)
    for (at += VECTOR - ENTRY; at > pivot; at -= ENTRY) {
      const l = at + toColumn
      inline.always(subtractProduct(pivot, realAt(l), -imaginaryAt(l), realAt(at), imaginaryAt(at)))
    }
    const diagonal = realAt(pivot + toColumn)
    setEntry(pivot, realAt(pivot) / diagonal, imaginaryAt(pivot) / diagonal)
  }
}
