/** The solution from which the page makes its right-hand side. */
import type { DType, Values } from '@cholla/core'
import { modulus, widthOf } from '@cholla/core/internal'

/** Eighths from 1 to 1.75 are exact in every dtype, and vary, so that a wrong permutation shows. */
export function knownEntry(k: number): number {
  return 1 + (k % 7) / 8
}

/** ‖x − known‖∞ / ‖known‖∞ */
export function forwardError(x: Values, dtype: DType): number {
  const width = widthOf(dtype)
  let error = 0
  let size = 0
  for (let k = 0; k < x.length; k += width) {
    const im = width === 2 ? knownEntry(k + 1) : 0
    error = Math.max(error, modulus(x[k] - knownEntry(k), width === 2 ? x[k + 1] - im : 0))
    size = Math.max(size, modulus(knownEntry(k), im))
  }
  return error && error / size
}
