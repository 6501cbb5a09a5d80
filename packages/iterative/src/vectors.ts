/** Arithmetic on vectors in double precision. `width` is 1 for real entries and 2 for interleaved complex ones. */
import type { Complex, Scalar } from '@cholla/core'
import { allocate, imaginaryPart, realPart } from '@cholla/core/internal'

export type Width = 1 | 2

/** A vector of `length` numbers, all zero. */
export function newVector(length: number): Float64Array {
  return allocate('float64', length)
}

/** The real part of xᴴ y. Four sums do not wait for each other. */
export function realDot(x: Float64Array, y: Float64Array): number {
  const n = x.length
  let a = 0
  let b = 0
  let c = 0
  let d = 0
  let k = 0
  for (; k + 3 < n; k += 4) {
    a += x[k] * y[k]
    b += x[k + 1] * y[k + 1]
    c += x[k + 2] * y[k + 2]
    d += x[k + 3] * y[k + 3]
  }
  for (; k < n; k++) a += x[k] * y[k]
  return a + b + (c + d)
}

/** xᴴ y */
export function dot(x: Float64Array, y: Float64Array, width: Width): Complex {
  let im = 0
  if (width === 2) for (let k = 0; k < x.length; k += 2) im += x[k] * y[k + 1] - x[k + 1] * y[k]
  return { re: realDot(x, y), im }
}

/** The largest magnitude among the numbers, or NaN if one is. */
export function largest(x: ArrayLike<number>): number {
  let size = 0
  for (let k = 0; k < x.length; k++) if (!(Math.abs(x[k]) <= size)) size = Math.max(size, Math.abs(x[k]))
  return size
}

/** ‖x‖₂, real or complex, with no overflow or underflow on the way. It is not finite if an entry is not. */
export function norm(x: Float64Array): number {
  const square = realDot(x, x)
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square)
  const size = largest(x)
  if (size === 0 || !Number.isFinite(size)) return size
  let sum = 0
  for (let k = 0; k < x.length; k++) sum += (x[k] / size) ** 2
  return size * Math.sqrt(sum)
}

/** y += α x. Only complex vectors may be given an α with an imaginary part. */
export function axpy(alpha: Scalar, x: Float64Array, y: Float64Array): void {
  const re = realPart(alpha)
  const im = imaginaryPart(alpha)
  if (!im) for (let k = 0; k < x.length; k++) y[k] += re * x[k]
  else {
    for (let k = 0; k < x.length; k += 2) {
      y[k] += re * x[k] - im * x[k + 1]
      y[k + 1] += re * x[k + 1] + im * x[k]
    }
  }
}

/** y = x + β y */
export function xpby(x: Float64Array, beta: Scalar, y: Float64Array): void {
  if (imaginaryPart(beta)) {
    scale(beta, y)
    axpy(1, x, y)
  } else for (let k = 0, re = realPart(beta); k < x.length; k++) y[k] = x[k] + re * y[k]
}

/** y = α x, in place unless `y` is given. */
export function scale(alpha: Scalar, x: Float64Array, y: Float64Array = x): void {
  const re = realPart(alpha)
  const im = imaginaryPart(alpha)
  if (!im) for (let k = 0; k < x.length; k++) y[k] = re * x[k]
  else {
    for (let k = 0; k < x.length; k += 2) {
      const old = x[k]
      y[k] = re * old - im * x[k + 1]
      y[k + 1] = re * x[k + 1] + im * old
    }
  }
}

/** y = x / size, even where 1 / size would overflow. */
export function divide(x: Float64Array, size: number, y: Float64Array = x): void {
  if (size > 1e-300 && size < 1e300) scale(1 / size, x, y)
  else for (let k = 0; k < x.length; k++) y[k] = x[k] / size
}

/** Fills `x` with numbers from −1 to 1 that depend on `seed` alone. */
export function fillRandom(x: Float64Array, seed: number): Float64Array {
  for (let k = 0, start = Math.imul(seed + 1, 0x632be5ab); k < x.length; k++) {
    let bits = Math.imul(start + k, 0x9e3779b1) ^ seed
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    x[k] = (bits ^ (bits >>> 16)) / 2 ** 31
  }
  return x
}
