import { allocate, unitRoundoff, view } from '@cholla/core/internal'
import type { Execution } from '@cholla/dense/internal'
import { solveInPlace } from '../solve/solve.ts'
import type { Pivoted } from './collect.ts'

/** The strictest threshold that always finds a pivot. */
export const STRICT_THRESHOLD = 0.5

/**
 * A singular matrix leaves a choice of which pivots come out zero. A loose threshold can choose so that the rest is
 * itself singular to working precision, as along a chain of constraints, and then every solution explodes. One solve
 * shows that. `largest` is the largest entry of the matrix that was factored.
 */
export function hasPoorZeroPivots(execution: Execution, { panels, order, counts }: Pivoted, largest: number): boolean {
  if (counts.zero === 0) return false
  const probe = allocate(panels.dtype, order.length)
  const root = Math.sqrt(largest)
  for (let at = 0; at < probe.length; at++) probe[at] = root * Math.cos(at * at)
  solveInPlace(execution, panels, order, view(panels.dtype, order.length, 1, probe))
  const limit = 1 / unitRoundoff(panels.dtype)
  return !probe.every((value) => Math.abs(value) * root <= limit)
}
