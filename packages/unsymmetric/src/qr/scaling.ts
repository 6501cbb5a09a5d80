/** Exact scalings by powers of two, which keep the factorization and its solves in range. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { largestNumber, safeExponent, shift } from '@cholla/dense/internal'
import type { Settings } from './options.ts'

/**
 * Scales numbers in place, and gives the exponent. The checks of the rank and the semi-normal equations need the largest
 * near 1. Without them, numbers shrink only as far as they must, which spares the small ones.
 */
export function bringIntoRange(dtype: DType, values: Values, { rankTolerance, keepQ }: Settings): number {
  const largest = largestNumber(values)
  const isFree = largest === 0 || (rankTolerance === 0 && keepQ)
  const exponent = isFree ? safeExponent(dtype, largest) : -Math.ceil(Math.log2(largest))
  shift(values, 0, values.length, exponent)
  return exponent
}

/** Columns that were each multiplied by 2 to the power of their exponent. */
export interface Scaled {
  readonly columns: DenseMatrix
  readonly exponents: readonly number[]
}

/** Scales a compact matrix in place. */
export function scaleColumns(columns: DenseMatrix, settings: Settings): Scaled {
  const { dtype, rows, cols, data } = columns
  const length = widthOf(dtype) * rows
  const scale = (j: number): number => bringIntoRange(dtype, data.subarray(j * length, (j + 1) * length), settings)
  return { columns, exponents: Array.from({ length: cols }, (_, j) => scale(j)) }
}
