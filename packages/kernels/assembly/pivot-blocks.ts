/**
 * Products with the block diagonal D of an LDLᵀ factorization. A column of the view `d` holds a diagonal entry and the
 * entry below it, which is nonzero only where a 2 × 2 pivot starts. Pivots are inverted in double precision.
 */
import { COMPLEX, Real } from './dtype'
import { ENTRY, firstEntries, imaginaryAt, PER_VECTOR, pairs, realAt, storeMasked, times, VECTOR } from './entries'
import { View } from './view'

/** The symmetric or Hermitian matrix [a b̃; b c] that columns are multiplied by. */
let aRe: f64 = 0
let aIm: f64 = 0
let bRe: f64 = 0
let bIm: f64 = 0
let cRe: f64 = 0
let cIm: f64 = 0

/** The larger of the two parts, which is within √2 of the modulus and cannot overflow. */
export function sizeAt(at: i32): f64 {
  return COMPLEX ? max(abs(realAt(at)), abs(imaginaryAt(at))) : abs(realAt(at))
}

export function loadPivot(a: i32, b: i32, c: i32): void {
  aRe = realAt(a)
  aIm = imaginaryAt(a)
  bRe = realAt(b)
  bIm = imaginaryAt(b)
  cRe = realAt(c)
  cIm = imaginaryAt(c)
}

/** Replaces a by 1 / a. */
export function invertSingle(): void {
  const size = max(abs(aRe), abs(aIm))
  const x = aRe / size
  const y = aIm / size
  aRe = COMPLEX ? x / (x * x + y * y) / size : 1 / aRe
  aIm = COMPLEX ? -y / (x * x + y * y) / size : 0
}

/** Inverts the 2 × 2 pivot, and gives the size of its determinant over the larger of the two terms in that. */
export function invertPair(hermitian: bool): f64 {
  const scale = 1 / max(abs(bRe), abs(bIm))
  const pRe = aRe * scale
  const pIm = aIm * scale
  const qRe = bRe * scale
  const qIm = bIm * scale
  const rRe = cRe * scale
  const rIm = cIm * scale
  const diagonalRe = pRe * rRe - pIm * rIm
  const diagonalIm = pRe * rIm + pIm * rRe
  aRe = diagonalRe - (hermitian ? qRe * qRe + qIm * qIm : qRe * qRe - qIm * qIm)
  aIm = diagonalIm - (hermitian ? 0 : 2 * qRe * qIm)
  const survived =
    sqrt(aRe * aRe + aIm * aIm) / max(qRe * qRe + qIm * qIm, sqrt(diagonalRe * diagonalRe + diagonalIm * diagonalIm))
  invertSingle()
  const x = aRe * scale
  const y = aIm * scale
  aRe = rRe * x - rIm * y
  aIm = rRe * y + rIm * x
  bRe = qIm * y - qRe * x
  bIm = -qRe * y - qIm * x
  cRe = pRe * x - pIm * y
  cIm = pRe * y + pIm * x
  return survived
}

/** A bound on the entries of [x y] times the loaded matrix, given bounds on those of x and of y. */
export function boundOfProduct(x: f64, y: f64): f64 {
  const b = modulus(bRe, bIm)
  return max(modulus(aRe, aIm) * x + b * y, b * x + modulus(cRe, cIm) * y)
}

function modulus(re: f64, im: f64): f64 {
  return COMPLEX ? Math.hypot(re, im) : abs(re)
}

function realFactor(re: f64): v128 {
  return v128.splat<Real>(re as Real)
}

function imaginaryFactor(im: f64): v128 {
  return pairs(-im as Real, im as Real)
}

function storeFirst(at: i32, value: v128, count: i32): void {
  if (count >= PER_VECTOR) v128.store(at, value)
  else storeMasked(at, value, firstEntries(count))
}

/** target = source · a */
export function timesSingle(source: i32, target: i32, rows: i32): void {
  const re = realFactor(aRe)
  const im = imaginaryFactor(aIm)
  for (let at = 0; rows > 0; at += VECTOR, rows -= PER_VECTOR) {
    inline.always(storeFirst(target + at, times(v128.load(source + at), re, im), rows))
  }
}

/** The same for two columns and the 2 × 2 matrix. */
export function timesPair(source: View, target: View, hermitian: bool): void {
  const re11 = realFactor(aRe)
  const im11 = imaginaryFactor(aIm)
  const re21 = realFactor(bRe)
  const im21 = imaginaryFactor(bIm)
  const im12 = imaginaryFactor(hermitian ? -bIm : bIm)
  const re22 = realFactor(cRe)
  const im22 = imaginaryFactor(cIm)
  for (let at = 0, rows = source.rows; rows > 0; at += VECTOR, rows -= PER_VECTOR) {
    const x = v128.load(source.at + at)
    const y = v128.load(source.at + source.across + at)
    storeFirst(target.at + at, v128.add<Real>(times(x, re11, im11), times(y, re21, im21)), rows)
    storeFirst(target.at + target.across + at, v128.add<Real>(times(x, re21, im12), times(y, re22, im22)), rows)
  }
}

/** The largest `sizeAt` among `rows` entries. NaN counts as larger than any number. */
export function largestSize(at: i32, rows: i32): f64 {
  let most = i32x4.splat(0)
  let unordered = most
  for (; rows > 0; at += VECTOR, rows -= PER_VECTOR) {
    let sizes = v128.abs<Real>(v128.load(at))
    if (rows < PER_VECTOR) sizes = v128.and(sizes, firstEntries(rows))
    most = v128.pmax<Real>(most, sizes)
    unordered = v128.or(unordered, v128.ne<Real>(sizes, sizes))
  }
  if (v128.any_true(unordered)) return Infinity
  most = v128.pmax<Real>(most, v128.shuffle<u64>(most, most, 1, 0))
  const first = v128.extract_lane<Real>(most, 0)
  const second = v128.extract_lane<Real>(most, 1)
  return max(first, second)
}

/** target = source D or source D⁻¹. Stops at the first pivot that gives an entry above `limit`, and gives its column. */
export function scaleColumns(source: View, d: View, target: View, hermitian: bool, inverse: bool, limit: f64): i32 {
  const rows = source.rows
  for (let j = 0; j < source.cols; ) {
    const pivot = d.address(0, j)
    const width = sizeAt(pivot + ENTRY) === 0 ? 1 : 2
    loadPivot(pivot, pivot + ENTRY, d.address(0, j + width - 1))
    if (width === 1) {
      if (inverse) invertSingle()
      timesSingle(source.address(0, j), target.address(0, j), rows)
    } else {
      if (inverse) invertPair(hermitian)
      timesPair(source.block(0, j, rows, 2), target.block(0, j, rows, 2), hermitian)
    }
    if (limit < Infinity) {
      for (let k = j; k < j + width; k++) if (largestSize(target.address(0, k), rows) > limit) return j
    }
    j += width
  }
  return source.cols
}
