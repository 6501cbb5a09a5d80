/**
 * A few huge rows, such as penalties, make ‖A‖ so large that the backward error overlooks all the others. An unknown in
 * tiny units does the same through ‖x‖. A factor of A itself still solves such a system well. One of a nearby matrix does
 * not, so its x is judged and refined with the rows and columns balanced.
 */
import type { DType } from '@cholla/core'
import { copyOf, view, widthOf } from '@cholla/core/internal'
import { scaleRows } from '@cholla/numeric/internal'
import { type AccuracyMeasure, type Block, fgmres, type LinearSystem } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { absoluteRowSums } from '@cholla/sparse/internal'
import { isStored, storedAbsoluteRowSums, storedDiagonal } from '@cholla/storage/internal'
import type { AnyMatrix } from '../formats.ts'
import { acceptableError } from '../warnings.ts'
import { unlessOverflow } from './failures.ts'
import { largestInColumns } from './rounding.ts'
import { type Factored, type Recovered, recover, type Systems, systemsOf, withScaledRows } from './system.ts'

/** A row may hold this much less well, beside its own size, than the backward error must. */
const SLACK = 16

/** Keeps the scales and their reciprocals normal numbers. */
const MAX_EXPONENT = 1022

export interface Balanced extends Recovered {
  /** Only if it alone stays large: the backward error with all rows, and all columns, brought to one size. */
  readonly balancedError?: number
}

export interface Balance {
  /** They bring every row of A near `size`. */
  readonly scales: Float64Array
  readonly size: number
  /** The size of each column after that, over the largest. Undefined if none is small. */
  readonly weights: Float64Array | undefined
}

/** Undefined if no row or column is small enough to mislead. */
export function balanceOf({ matrix, norm: normOfA }: Factored): Balance | undefined {
  const sums = isStored(matrix) ? storedAbsoluteRowSums(matrix) : absoluteRowSums(matrix)
  // With no row above 1, the scaled b is no larger than x, and so cannot overflow.
  const size = Math.min(normOfA, 1)
  const scales = sums.map((sum) => scaleTo(size, sum))
  const weights = weightsOf(matrix, scales)
  return weights || sums.some((sum) => SLACK * sum <= normOfA) ? { scales, size, weights } : undefined
}

/** The power of two that brings a row's `sum` near `size` from below. */
function scaleTo(size: number, sum: number): number {
  const exponent = sum > 0 ? Math.floor(Math.log2(size) - Math.log2(sum)) : 0
  return 2 ** Math.max(-MAX_EXPONENT, Math.min(exponent, MAX_EXPONENT))
}

function weightsOf(a: AnyMatrix, scales: Float64Array): Float64Array | undefined {
  // In a definite matrix, the diagonal tells the size of a column.
  const sizes = isStored(a)
    ? storedDiagonal(a).map((entry, j) => Math.abs(entry) * scales[j])
    : largestInColumns(a, scales)
  const largest = largestIn('float64', sizes)
  return sizes.some((size) => SLACK * size < largest) ? sizes.map((size) => size / largest) : undefined
}

export function mendByBalance(factored: Factored, balance: Balance, b: Block, found: Recovered): Balanced {
  const goal = acceptableError(factored.matrix.dtype)
  const plain = systemsOf(factored, b)
  const balanced: Systems = (solves) => withScaledRows(plain(solves), balance.scales, balance.size)
  const scaledB = scaleRows(copyOf(b), balance.scales)
  const measure = weightedMeasure(b.dtype, balance)
  const balancedError = unlessOverflow(() => errorOf(balanced('native'), scaledB, found.x, measure)) ?? Infinity
  if (balancedError <= SLACK * goal) return found
  // The plain backward error is at most twice the balanced one.
  const mended = unlessOverflow(() => recover(balanced, scaledB, goal / 2, { measure }))
  if (mended && mended.backwardError <= SLACK * goal) {
    return { ...mended, backwardError: errorOf(plain('native'), b, mended.x) }
  }
  return found.backwardError <= goal ? { ...found, balancedError } : found
}

/** The backward error in which each unknown counts only as much as its column does. */
function weightedMeasure(dtype: DType, { size, weights }: Balance): AccuracyMeasure | undefined {
  if (weights === undefined) return undefined
  return ({ x, b, residual }) => {
    const weighted = scaleRows(view(dtype, weights.length, 1, x.slice()), weights)
    const misfit = largestIn(dtype, residual)
    // The larger term stands for their sum, which could overflow.
    return misfit && misfit / Math.max(size * norm(weighted, 'max'), largestIn(dtype, b))
  }
}

function largestIn(dtype: DType, column: Float64Array): number {
  return norm(view(dtype, column.length / widthOf(dtype), 1, column), 'max')
}

function errorOf(system: LinearSystem, b: Block, x: Block, measure?: AccuracyMeasure): number {
  return fgmres(system, b, { start: x, maxIterations: 0, measure }).backwardError
}
