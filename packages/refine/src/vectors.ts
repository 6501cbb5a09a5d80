import type { Complex, Values } from '@cholla/core'
import { modulus, widthOf } from '@cholla/core/internal'
import type { Block } from './system.ts'

export function modulusAt(x: Values, width: 1 | 2, i: number): number {
  return width === 1 ? Math.abs(x[i]) : modulus(x[2 * i], x[2 * i + 1])
}

/** ‖x‖∞, or NaN if an entry is. */
export function infinityNorm(x: Values, width: 1 | 2): number {
  let norm = 0
  for (let i = 0, n = x.length / width; i < n; i++) {
    const size = modulusAt(x, width, i)
    // `Math.max` is slow, and is needed only for a new largest entry or a NaN.
    if (!(size <= norm)) norm = Math.max(norm, size)
  }
  return norm
}

export function oneNorm(x: Values, width: 1 | 2): number {
  let norm = 0
  for (let i = 0, n = x.length / width; i < n; i++) norm += modulusAt(x, width, i)
  return norm
}

/** The columns of `block`, which share its data. */
export function columnsOf({ dtype, rows, cols, data }: Block): Float64Array[] {
  if (cols === 1) return [data]
  const length = widthOf(dtype) * rows
  const columns: Float64Array[] = []
  for (let j = 0; j < cols; j++) columns.push(data.subarray(j * length, (j + 1) * length))
  return columns
}

export function scaleInto(source: Float64Array, factor: number, target: Float64Array): void {
  for (let k = 0; k < source.length; k++) target[k] = factor * source[k]
}

/** ‖x‖₂, real or complex, with no overflow or underflow on the way. */
export function twoNorm(x: Float64Array): number {
  const largest = infinityNorm(x, 1)
  if (largest === 0) return 0
  let sum = 0
  for (let k = 0; k < x.length; k++) sum += (x[k] / largest) * (x[k] / largest)
  return largest * Math.sqrt(sum)
}

/** xᴴ y */
export function innerProduct(x: Float64Array, y: Float64Array, width: 1 | 2): Complex {
  let re = 0
  let im = 0
  for (let k = 0; k < x.length; k++) re += x[k] * y[k]
  if (width === 2) for (let k = 0; k < x.length; k += 2) im += x[k] * y[k + 1] - x[k + 1] * y[k]
  return { re, im }
}

/** y += α x */
export function addMultiple({ re, im }: Complex, x: Float64Array, y: Float64Array, width: 1 | 2): void {
  for (let k = 0; k < x.length; k++) y[k] += re * x[k]
  if (width === 1) return
  for (let k = 0; k < x.length; k += 2) {
    y[k] -= im * x[k + 1]
    y[k + 1] += im * x[k]
  }
}
