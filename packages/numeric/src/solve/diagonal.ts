/**
 * The step between the two sweeps of an LDLᵀ solve. For a complex symmetric matrix, Lᵀ x = z is Lᴴ x̄ = z̄: so this
 * step ends by conjugating, the downward sweep is the Hermitian one, and the solution is conjugated back.
 */
import type { DenseMatrix } from '@cholla/core'
import { isComplex, view, widthOf } from '@cholla/core/internal'
import type { InversePivots } from '../storage/panels.ts'
import { conjugate } from './rows.ts'

/** Applies D⁻¹ to each row of a compact `x`. With a `sign` of −1 its rows hold conjugates. */
export function divideByPivots(inverse: InversePivots, x: DenseMatrix, sign: 1 | -1): void {
  if (!isComplex(x.dtype)) divideReal(inverse.entries, x)
  else {
    divideComplex(inverse, x, sign)
    if (!inverse.hermitian) conjugate(x)
  }
}

/** Applies D⁻¹ to each column of `x`, whose rows are the pivots from `first` on. */
export function divideColumnsByPivots(inverse: InversePivots, x: DenseMatrix, first = 0): void {
  const { dtype, rows, cols, data, offset, ld } = x
  const own = { ...inverse, entries: inverse.entries.subarray(2 * widthOf(dtype) * first) }
  for (let j = 0; j < cols; j++) divideByPivots(own, view(dtype, 1, rows, data, offset + j * ld), 1)
}

function divideReal(entries: Float64Array, { rows, cols, data, offset }: DenseMatrix): void {
  for (let j = 0, at = offset; j < cols; j++) {
    const a = entries[2 * j]
    const b = entries[2 * j + 1]
    if (b === 0) {
      for (const end = at + rows; at < end; at++) data[at] *= a
      continue
    }
    const c = entries[2 * ++j]
    for (const end = at + rows; at < end; at++) {
      const first = data[at]
      data[at] = a * first + b * data[at + rows]
      data[at + rows] = b * first + c * data[at + rows]
    }
    at += rows
  }
}

function divideComplex({ entries, hermitian }: InversePivots, x: DenseMatrix, sign: number): void {
  const { rows, cols, data, offset } = x
  for (let j = 0; j < cols; j++) {
    const [aRe, aIm, bRe, bIm] = [
      entries[4 * j],
      sign * entries[4 * j + 1],
      entries[4 * j + 2],
      sign * entries[4 * j + 3],
    ]
    const isPair = bRe !== 0 || bIm !== 0
    const aboveIm = hermitian ? -bIm : bIm
    for (let p = 2 * (offset + j * rows), end = p + 2 * rows; p < end; p += 2) {
      const [re, im] = [data[p], data[p + 1]]
      const q = p + 2 * rows
      const [nextRe, nextIm] = isPair ? [data[q], data[q + 1]] : [0, 0]
      data[p] = aRe * re - aIm * im + (bRe * nextRe - aboveIm * nextIm)
      data[p + 1] = aRe * im + aIm * re + (bRe * nextIm + aboveIm * nextRe)
      if (!isPair) continue
      const [cRe, cIm] = [entries[4 * j + 4], sign * entries[4 * j + 5]]
      data[q] = bRe * re - bIm * im + (cRe * nextRe - cIm * nextIm)
      data[q + 1] = bRe * im + bIm * re + (cRe * nextIm + cIm * nextRe)
    }
    if (isPair) j++
  }
}
