/**
 * A few huge rows, such as penalties, make ‖A‖ so large that the backward error overlooks all the others. A factor of A
 * itself still solves those well. One of a nearby matrix does not, so its x is judged and refined with the rows balanced.
 */
import { copyOf } from '@cholla/core/internal'
import { scaleRows } from '@cholla/numeric/internal'
import { type Block, fgmres, type LinearSystem } from '@cholla/refine'
import { rowSumsOf } from '@cholla/sparse/internal'
import { isStored, storedRowSums } from '@cholla/storage/internal'
import { acceptableError } from '../warnings.ts'
import { unlessOverflow } from './failures.ts'
import { type Factored, type Recovered, recover, type Systems, systemsOf, withScaledRows } from './system.ts'

/** A row may hold this much less well, beside its own size, than the backward error must. */
const SLACK = 16

/** Keeps the scales and their reciprocals normal numbers. */
const MAX_EXPONENT = 1000

export interface Balanced extends Recovered {
  /** Only if small rows still hold poorly: the backward error with all rows brought to one size. */
  readonly rowError?: number
}

/** `found` has a small backward error. */
export function mendSmallRows(factored: Factored, b: Block, found: Recovered): Balanced {
  const scales = balancingScales(factored)
  if (scales.every((scale) => scale < SLACK)) return found
  const goal = acceptableError(factored.matrix.dtype)
  const plain = systemsOf(factored, b)
  const balanced: Systems = (solves) => withScaledRows(plain(solves), scales)
  const scaledB = scaleRows(copyOf(b), scales)
  const rowError = unlessOverflow(() => errorOf(balanced('native'), scaledB, found.x)) ?? Infinity
  if (rowError <= SLACK * goal) return found
  // The plain backward error is at most twice the balanced one.
  const mended = unlessOverflow(() => recover(balanced, scaledB, goal / 2))
  if (!mended || mended.backwardError > SLACK * goal) return { ...found, rowError }
  return { ...mended, backwardError: errorOf(plain('native'), b, mended.x) }
}

/** For each row, the power of two that brings it near ‖A‖ from below. */
function balancingScales({ matrix, norm }: Factored): Float64Array {
  const sums = isStored(matrix) ? storedRowSums(matrix) : rowSumsOf(matrix)
  const largest = Math.log2(Math.min(norm, Number.MAX_VALUE))
  return sums.map((sum) =>
    sum > 0 && sum < norm ? 2 ** Math.min(Math.floor(largest - Math.log2(sum)), MAX_EXPONENT) : 1,
  )
}

function errorOf(system: LinearSystem, b: Block, x: Block): number {
  return fgmres(system, b, { start: x, maxIterations: 0 }).backwardError
}
