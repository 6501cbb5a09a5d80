/** One Householder reflection, H = I − v vᴴ / d with v₀ = 1 and d = vᴴv / 2. It is Hermitian, and its own inverse. */
import type { DenseMatrix } from '@cholla/core'
import { isComplex, modulus, widthOf } from '@cholla/core/internal'
import { columnFrom, divideColumn, SUM_LENGTH } from '../matrix/columns.ts'
import { largestNumber } from '../matrix/range.ts'

/** A sum of squares above this has lost nothing that matters to underflow. */
const SAFE_SQUARES = 1e-280

function sumOfSquares({ dtype, rows, data, offset }: DenseMatrix): number {
  let sum = 0
  for (let at = widthOf(dtype) * offset, end = at + widthOf(dtype) * rows; at < end; ) {
    let piece = 0
    for (const stop = Math.min(at + SUM_LENGTH, end); at < stop; at++) piece += data[at] * data[at]
    sum += piece
  }
  return sum
}

/** ‖x‖₂ for a column, without overflow or underflow on the way. */
export function columnNorm(x: DenseMatrix): number {
  const squares = sumOfSquares(x)
  if (squares > SAFE_SQUARES && Number.isFinite(squares)) return Math.sqrt(squares)
  const [from, to] = [widthOf(x.dtype) * x.offset, widthOf(x.dtype) * (x.offset + x.rows)]
  const largest = largestNumber(x.data, from, to)
  if (largest === 0) return 0
  let sum = 0
  for (let at = from; at < to; at++) sum += (x.data[at] / largest) ** 2
  return largest * Math.sqrt(sum)
}

/**
 * Finds the reflection that takes the column x to β e₀, and calls `apply` with d while the column holds v.
 * Afterwards it holds β and the rest of v.
 */
export function reflect(x: DenseMatrix, apply: (d: number) => void): void {
  const { dtype, data } = x
  const at = widthOf(dtype) * x.offset
  const setHead = (re: number, im: number): void => {
    data[at] = re
    if (isComplex(dtype)) data[at + 1] = im
  }
  const [re, im] = [data[at], isComplex(dtype) ? data[at + 1] : 0]
  const [size, norm] = [modulus(re, im), columnNorm(x)]
  // β has the phase opposite to x₀, so that x₀ − β cannot cancel.
  const [phaseRe, phaseIm] = size === 0 ? [1, 0] : [re / size, im / size]
  if (norm > 0) divideColumn(columnFrom(x, 1, 0), re + phaseRe * norm, im + phaseIm * norm)
  setHead(1, 0)
  apply(sumOfSquares(x) / 2)
  setHead(-phaseRe * norm, -phaseIm * norm)
}
