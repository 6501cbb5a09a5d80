/** The power method, for the 2-norm of an inverse. */
import type { DenseMatrix, DType } from '@cholla/core'
import { zeros } from '@cholla/core/internal'
import { columnNorm, divideColumn } from '@cholla/dense/internal'
import type { Inverse } from './inverse.ts'

/** The same numbers between −1 and 1 on every call. */
export function randomBlock(dtype: DType, rows: number, cols: number): DenseMatrix {
  const x = zeros(dtype, rows, cols)
  for (let at = 0; at < x.data.length; at++) {
    const mixed = Math.imul(at + 1, 0x9e3779b1)
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)
    x.data[at] = Math.imul(again ^ (again >>> 13), 0xc2b2ae35) / 2 ** 31
  }
  return x
}

/** Enough to come within a few percent of a singular value that stands out, and within a small factor of any. */
const STEPS = 8

/** After two steps, an estimate is this much too low only if the start had under 10⁻⁸ of the direction sought. */
const SURE_MARGIN = 1e4

/**
 * An estimate from above of the smallest singular value of the matrix that `inverse` inverts, or 0 if that overflows.
 * It stops early if the value is surely above `concern`.
 */
export function smallestSingularValue(dtype: DType, inverse: Inverse, concern: number = Infinity): number {
  if (inverse.rank === 0) return Infinity
  let x = randomBlock(dtype, inverse.rank, 1)
  let gain = columnNorm(x)
  for (let step = 0; step < STEPS; step++) {
    if (step === 2 && 1 / gain > SURE_MARGIN * concern) break
    divideColumn(x, gain, 0)
    x = step % 2 === 0 ? inverse.apply(x) : inverse.applyAdjoint(x)
    gain = columnNorm(x)
    if (!Number.isFinite(gain)) return 0
  }
  return 1 / gain
}
