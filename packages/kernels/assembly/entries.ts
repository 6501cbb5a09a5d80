/** Entries and vectors of entries, real or complex. Sizes and addresses are in bytes. */
import { COMPLEX, Real } from './dtype'

export const REAL: i32 = sizeof<Real>()
export const WIDTH: i32 = COMPLEX ? 2 : 1
export const ENTRY: i32 = REAL * WIDTH
export const VECTOR: i32 = 16
export const PER_VECTOR: i32 = VECTOR / ENTRY

export function realAt(at: i32): Real {
  return load<Real>(at)
}

export function imaginaryAt(at: i32): Real {
  return COMPLEX ? load<Real>(at, REAL) : 0
}

export function setEntry(at: i32, re: Real, im: Real): void {
  store<Real>(at, re)
  if (COMPLEX) store<Real>(at, im, REAL)
}

/** Subtracts (aRe + i·aIm)(bRe + i·bIm) from the entry at `at`. */
export function subtractProduct(at: i32, aRe: Real, aIm: Real, bRe: Real, bIm: Real): void {
  if (COMPLEX) setEntry(at, realAt(at) - (aRe * bRe - aIm * bIm), imaginaryAt(at) - (aRe * bIm + aIm * bRe))
  else setEntry(at, realAt(at) - aRe * bRe, 0)
}

export function addProduct(sum: v128, x: v128, y: v128): v128 {
  return v128.add<Real>(sum, v128.mul<Real>(x, y))
}

/** (re, im) for every complex entry of a vector. */
export function pairs(re: Real, im: Real): v128 {
  const first = v128.replace_lane<Real>(v128.splat<Real>(re), 1, im)
  return sizeof<Real>() === 8 ? first : v128.shuffle<u64>(first, first, 0, 0)
}

export function swapParts(v: v128): v128 {
  return sizeof<Real>() === 8 ? v128.shuffle<u64>(v, v, 1, 0) : v128.shuffle<u32>(v, v, 1, 0, 3, 2)
}

/** Every entry of `v` times x + iy, given as `re` = splat(x) and `im` = pairs(−y, y). */
export function times(v: v128, re: v128, im: v128): v128 {
  const product = v128.mul<Real>(v, re)
  return COMPLEX ? v128.add<Real>(product, v128.mul<Real>(swapParts(v), im)) : product
}

export function sumOfLanes(v: v128): Real {
  const folded = sizeof<Real>() === 8 ? v : v128.add<Real>(v, v128.shuffle<u64>(v, v, 1, 0))
  return v128.extract_lane<Real>(folded, 0) + v128.extract_lane<Real>(folded, 1)
}

/** A vector of the entries that lie `stride` apart. */
export function gather(at: i32, stride: i32): v128 {
  if (ENTRY === 16) return v128.load(at)
  if (ENTRY === 8) return v128.load64_lane(at + stride, v128.load64_zero(at), 1)
  const half = v128.load32_lane(at + stride, v128.load32_zero(at), 1)
  return v128.load32_lane(at + 3 * stride, v128.load32_lane(at + 2 * stride, half, 2), 3)
}

/** A mask of the first `count` entries of a vector. Any count will do, also one below zero. */
export function firstEntries(count: i32): v128 {
  return i32x4.gt_s(i32x4.splat(count * ENTRY), i32x4(0, 4, 8, 12))
}

/** The memory is this thread's own, so writing the unmasked bytes back as they were disturbs nothing. */
export function storeMasked(at: i32, value: v128, mask: v128): void {
  v128.store(at, v128.bitselect(value, v128.load(at), mask))
}
