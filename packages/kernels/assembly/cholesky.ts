import { Real } from './dtype'
import { ENTRY, imaginaryAt, realAt, setEntry, subtractProduct } from './entries'
import { FULL, LOWER } from './layout'
import { TILE_COLS } from './micro-kernel'
import { multiply } from './multiply'
import { copyEntries, temporaryLike } from './transpose'
import { solveRight, splitPoint } from './triangular'
import { View } from './view'

/** Overwrites the lower triangle of `a` with L, where A = L Lᴴ. Gives the first pivot that is not positive, or −1. */
export function factorLower(a: View): i32 {
  const n = a.cols
  if (n <= TILE_COLS) return factorByColumns(a)
  const half = splitPoint(n)
  const a11 = a.block(0, 0, half, half)
  const a21 = a.block(half, 0, n - half, half)
  const a22 = a.block(half, half, n - half, n - half)
  a21.part = FULL
  a22.part = LOWER

  const early = factorLower(a11)
  if (early >= 0) return early
  solveRight(a11.adjoint(), false, false, a21) //     L21 = A21 L11⁻ᴴ
  multiply(-1, 0, a21, a21.adjoint(), true, a22) // A22 −= L21 L21ᴴ
  const late = factorLower(a22)
  return late < 0 ? late : half + late
}

/** A = Uᴴ U means Aᵀ = Uᵀ (Uᵀ)ᴴ, so the lower factor of the transpose is Uᵀ. */
export function factorUpper(a: View): i32 {
  const transposed = a.transposed()
  const work = temporaryLike(a)
  copyEntries(transposed, work, true)
  const failed = factorLower(work)
  copyEntries(work, transposed, true)
  return failed
}

function factorByColumns(a: View): i32 {
  const n = a.cols
  const across = a.across
  for (let j = 0, diagonal = a.at; j < n; j++, diagonal += across + ENTRY) {
    const pivot = realAt(diagonal)
    if (!(pivot > 0)) return j
    const root = sqrt<Real>(pivot)
    const end = diagonal + (n - j) * ENTRY
    setEntry(diagonal, root, 0)
    for (let at = diagonal + ENTRY; at < end; at += ENTRY) setEntry(at, realAt(at) / root, imaginaryAt(at) / root)
    for (let top = diagonal + ENTRY, offset = across; top < end; top += ENTRY, offset += across) {
      const re = realAt(top)
      const im = -imaginaryAt(top)
      for (let at = top; at < end; at += ENTRY) {
        inline.always(subtractProduct(at + offset, realAt(at), imaginaryAt(at), re, im))
      }
    }
  }
  return -1
}
