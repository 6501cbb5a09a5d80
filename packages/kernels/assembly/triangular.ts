/** Triangular solves with many vectors. Every form comes down to X U = B, which runs down contiguous columns of B. */
import { COMPLEX, Real } from './dtype'
import { ENTRY, firstEntries, imaginaryAt, PER_VECTOR, pairs, realAt, storeMasked, times, VECTOR } from './entries'
import { TILE_COLS } from './micro-kernel'
import { multiply } from './multiply'
import { copyEntries, temporaryLike } from './transpose'
import { View } from './view'

/** Where a recursion divides `n` columns, so that the first part is whole tiles. */
export function splitPoint(n: i32): i32 {
  return ((n >> 1) + TILE_COLS - 1) & -TILE_COLS
}

/** B = B T⁻¹ */
export function solveRight(t: View, lower: bool, unit: bool, b: View): void {
  if (lower) solveUpper(t.reversed(), unit, b.withColumnsReversed())
  else solveUpper(t, unit, b)
}

/** B = T⁻¹ B, as Bᵀ = Bᵀ T⁻ᵀ */
export function solveLeft(t: View, lower: bool, unit: bool, b: View): void {
  const rowsOfB = b.transposed()
  const work = temporaryLike(rowsOfB)
  copyEntries(rowsOfB, work, false)
  solveRight(t.transposed(), !lower, unit, work)
  copyEntries(work, rowsOfB, false)
}

function solveUpper(u: View, unit: bool, b: View): void {
  const n = u.cols
  if (!COMPLEX && n === TILE_COLS) {
    substituteFourColumns(u, unit, b)
    return
  }
  if (n <= TILE_COLS) {
    for (let j = 0; j < n; j++) substituteColumn(u, unit, b, j)
    return
  }
  const half = splitPoint(n)
  const b1 = b.block(0, 0, b.rows, half)
  const b2 = b.block(0, half, b.rows, n - half)
  solveUpper(u.block(0, 0, half, half), unit, b1) //           X1 = B1 U11⁻¹
  multiply(-1, 0, b1, u.block(0, half, half, n - half), true, b2) // B2 −= X1 U12
  solveUpper(u.block(half, half, n - half, n - half), unit, b2)
}

function realFactor(u: View, i: i32, j: i32): v128 {
  return v128.load_splat<Real>(u.address(i, j))
}

function imaginaryPart(u: View, i: i32, j: i32): Real {
  const stored = imaginaryAt(u.address(i, j))
  return u.conjugate ? -stored : stored
}

function imaginaryFactor(u: View, i: i32, j: i32): v128 {
  if (!COMPLEX) return i32x4.splat(0)
  const im = imaginaryPart(u, i, j)
  return pairs(-im, im)
}

/** xⱼ = (bⱼ − Σ xᵢ uᵢⱼ) / uⱼⱼ, over the three columns at most that come before j. */
function substituteColumn(u: View, unit: bool, b: View, j: i32): void {
  let inverseRe: Real = unit ? 1 : 1 / realAt(u.address(j, j))
  let inverseIm: Real = 0
  if (COMPLEX && !unit && imaginaryPart(u, j, j) !== 0) {
    // Scaled by the larger part, so that the square of the modulus neither overflows nor underflows.
    const size = max(abs(realAt(u.address(j, j))), abs(imaginaryPart(u, j, j)))
    const x = realAt(u.address(j, j)) / size
    const y = imaginaryPart(u, j, j) / size
    inverseRe = x / (x * x + y * y) / size
    inverseIm = -y / (x * x + y * y) / size
  }
  const re = v128.splat<Real>(inverseRe)
  const im = pairs(-inverseIm, inverseIm)
  const re0 = inline.always(realFactor(u, 0, j))
  const im0 = inline.always(imaginaryFactor(u, 0, j))
  const re1 = inline.always(realFactor(u, min(1, j), j))
  const im1 = inline.always(imaginaryFactor(u, min(1, j), j))
  const re2 = inline.always(realFactor(u, min(2, j), j))
  const im2 = inline.always(imaginaryFactor(u, min(2, j), j))
  const across = b.across
  const target = j * across
  for (let at = b.at, left = b.rows; left > 0; at += VECTOR, left -= PER_VECTOR) {
    let x = v128.load(at + target)
    if (j > 0) x = v128.sub<Real>(x, times(v128.load(at), re0, im0))
    if (j > 1) x = v128.sub<Real>(x, times(v128.load(at + across), re1, im1))
    if (j > 2) x = v128.sub<Real>(x, times(v128.load(at + 2 * across), re2, im2))
    if (ENTRY === VECTOR || left >= PER_VECTOR) v128.store(at + target, times(x, re, im))
    else storeMasked(at + target, times(x, re, im), firstEntries(left))
  }
}

function inverseOfDiagonal(u: View, unit: bool, j: i32): v128 {
  return v128.splat<Real>(unit ? 1 : 1 / realAt(u.address(j, j)))
}

function subtractTimes(x: v128, y: v128, factor: v128): v128 {
  return v128.sub<Real>(x, v128.mul<Real>(y, factor))
}

/** The same for four real columns in one pass, whose ten factors just fit the registers. */
function substituteFourColumns(u: View, unit: bool, b: View): void {
  const d0 = inline.always(inverseOfDiagonal(u, unit, 0))
  const d1 = inline.always(inverseOfDiagonal(u, unit, 1))
  const d2 = inline.always(inverseOfDiagonal(u, unit, 2))
  const d3 = inline.always(inverseOfDiagonal(u, unit, 3))
  const u01 = inline.always(realFactor(u, 0, 1))
  const u02 = inline.always(realFactor(u, 0, 2))
  const u12 = inline.always(realFactor(u, 1, 2))
  const u03 = inline.always(realFactor(u, 0, 3))
  const u13 = inline.always(realFactor(u, 1, 3))
  const u23 = inline.always(realFactor(u, 2, 3))
  const across = b.across
  for (let at = b.at, left = b.rows; left > 0; at += VECTOR, left -= PER_VECTOR) {
    const x0 = v128.mul<Real>(v128.load(at), d0)
    const x1 = v128.mul<Real>(subtractTimes(v128.load(at + across), x0, u01), d1)
    const x2 = v128.mul<Real>(subtractTimes(subtractTimes(v128.load(at + 2 * across), x0, u02), x1, u12), d2)
    const partial = subtractTimes(subtractTimes(v128.load(at + 3 * across), x0, u03), x1, u13)
    const x3 = v128.mul<Real>(subtractTimes(partial, x2, u23), d3)
    if (left >= PER_VECTOR) {
      v128.store(at, x0)
      v128.store(at + across, x1)
      v128.store(at + 2 * across, x2)
      v128.store(at + 3 * across, x3)
    } else {
      const mask = firstEntries(left)
      storeMasked(at, x0, mask)
      storeMasked(at + across, x1, mask)
      storeMasked(at + 2 * across, x2, mask)
      storeMasked(at + 3 * across, x3, mask)
    }
  }
}
