import type { Values } from '@cholla/core'
import { modulus, widthOf } from '@cholla/core/internal'
import type { Block } from './system.ts'

export function modulusAt(x: Values, width: 1 | 2, i: number): number {
  return width === 1 ? Math.abs(x[i]) : modulus(x[2 * i], x[2 * i + 1])
}

/** ‖x‖∞, or NaN if an entry is. */
export function infinityNorm(x: Values, width: 1 | 2): number {
  let norm = 0
  for (let i = 0, n = x.length / width; i < n; i++) norm = Math.max(norm, modulusAt(x, width, i))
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
