/** Keeping clear of overflow and underflow: exact scalings by powers of two, and the check of a result. */
import { ChollaError, type DenseMatrix, type DType, type Values } from '@cholla/core'
import { isAllFinite, isSingle, widthOf } from '@cholla/core/internal'

/** The bits left free under overflow, for sums of entries and for pivot growth. */
const HEADROOM = 24

/** Multiplies the numbers `from` to `to` − 1 by 2^exponent, in two steps since that power need not be a number. */
export function shift(data: Values, from: number, to: number, exponent: number): void {
  if (exponent === 0) return
  const half = Math.trunc(exponent / 2)
  const [first, second] = [2 ** half, 2 ** (exponent - half)]
  for (let at = from; at < to; at++) data[at] = data[at] * first * second
}

/** The largest size of the numbers `from` to `to` − 1. It is NaN if one is. */
export function largestNumber(data: Values, from = 0, to: number = data.length): number {
  let largest = 0
  for (let at = from; at < to; at++) largest = Math.max(largest, Math.abs(data[at]))
  return largest
}

/** The power of two for numbers up to `largest`. Large ones shrink only as far as they must, to spare small ones. */
export function safeExponent(dtype: DType, largest: number): number {
  if (largest === 0) return 0
  const limit = isSingle(dtype) ? 128 : 1024
  const exponent = Math.ceil(Math.log2(largest))
  return exponent < -limit / 2 ? -exponent : Math.min(0, limit - HEADROOM - exponent)
}

/** Brings each column of a compact `b` into the safe range, and gives the exponents that it used. */
export function shiftColumnsIntoRange({ dtype, rows, cols, data }: DenseMatrix): number[] {
  const length = widthOf(dtype) * rows
  return Array.from({ length: cols }, (_, j) => {
    const exponent = safeExponent(dtype, largestNumber(data, j * length, (j + 1) * length))
    shift(data, j * length, (j + 1) * length, exponent)
    return exponent
  })
}

export function shiftColumns({ dtype, rows, data }: DenseMatrix, exponents: readonly number[]): void {
  const length = widthOf(dtype) * rows
  for (const [j, exponent] of exponents.entries()) shift(data, j * length, (j + 1) * length, exponent)
}

/** Refuses a result that has overflowed. It reads all of `data`. */
export function checkInRange(what: string, { data, dtype }: Pick<DenseMatrix, 'data' | 'dtype'>): void {
  if (isAllFinite(data)) return
  const message = `The ${what}, or a step towards it, overflows ${dtype}. Scale the problem, or check whether A is nearly singular`
  throw new ChollaError('NON_FINITE', message)
}
