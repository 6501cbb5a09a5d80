/**
 * A few huge rows, such as penalties, make ‖A‖ so large that the backward error overlooks all the others. A factor of A
 * itself still solves those well. One of a nearby matrix does not, so its x is judged and refined with the rows balanced.
 */
import { copyOf } from '@cholla/core/internal'
import { scaleRows } from '@cholla/numeric/internal'
import { type Block, fgmres, type LinearSystem } from '@cholla/refine'
import { absoluteRowSums } from '@cholla/sparse/internal'
import { isStored, storedAbsoluteRowSums } from '@cholla/storage/internal'
import { acceptableError } from '../warnings.ts'
import { unlessOverflow } from './failures.ts'
import { type Factored, type Recovered, recover, type Systems, systemsOf, withScaledRows } from './system.ts'

/** A row may hold this much less well, beside its own size, than the backward error must. */
const SLACK = 16

/** Keeps the scales and their reciprocals normal numbers. */
const MAX_EXPONENT = 1022

export interface Balanced extends Recovered {
  /** Only if small rows still hold poorly: the backward error with all rows brought to one size. */
  readonly rowError?: number
}

/** The scales that bring every row of A near `size`. */
export interface Balance {
  readonly scales: Float64Array
  readonly size: number
}

/** Undefined if no row is small enough to be overlooked. */
export function balanceOf({ matrix, norm }: Factored): Balance | undefined {
  const sums = isStored(matrix) ? storedAbsoluteRowSums(matrix) : absoluteRowSums(matrix)
  if (sums.every((sum) => SLACK * sum > norm)) return undefined
  // With no row above 1, the scaled b is no larger than x, and so cannot overflow.
  const size = Math.min(norm, 1)
  return { scales: sums.map((sum) => scaleTo(size, sum)), size }
}

/** `found` has a small backward error. */
export function mendSmallRows(factored: Factored, { scales, size }: Balance, b: Block, found: Recovered): Balanced {
  const goal = acceptableError(factored.matrix.dtype)
  const plain = systemsOf(factored, b)
  const balanced: Systems = (solves) => withScaledRows(plain(solves), scales, size)
  const scaledB = scaleRows(copyOf(b), scales)
  const rowError = unlessOverflow(() => errorOf(balanced('native'), scaledB, found.x)) ?? Infinity
  if (rowError <= SLACK * goal) return found
  // The plain backward error is at most twice the balanced one.
  const mended = unlessOverflow(() => recover(balanced, scaledB, goal / 2))
  if (!mended || mended.backwardError > SLACK * goal) return { ...found, rowError }
  return { ...mended, backwardError: errorOf(plain('native'), b, mended.x) }
}

/** The power of two that brings a row's `sum` near `size` from below. */
function scaleTo(size: number, sum: number): number {
  const exponent = sum > 0 ? Math.floor(Math.log2(size) - Math.log2(sum)) : 0
  return 2 ** Math.max(-MAX_EXPONENT, Math.min(exponent, MAX_EXPONENT))
}

function errorOf(system: LinearSystem, b: Block, x: Block): number {
  return fgmres(system, b, { start: x, maxIterations: 0 }).backwardError
}
