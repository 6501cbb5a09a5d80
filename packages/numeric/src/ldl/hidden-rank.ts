/** Threshold pivoting does not reveal rank. This tells when a factorization should be repeated with more care. */
import { allocate, unitRoundoff, view } from '@cholla/core/internal'
import type { Execution } from '@cholla/dense/internal'
import { solveInPlace } from '../solve/solve.ts'
import { longestFront } from '../storage/panels.ts'
import type { Pivoted } from './collect.ts'
import type { Settings } from './options.ts'

/** The strictest threshold that always finds a pivot. */
const STRICT_THRESHOLD = 0.5

/** Growth under a loose threshold can leave noise up to about ε to this power where a pivot should be zero: 1e-10. */
const DOUBTFUL_POWER = 5 / 8

/** Under the strict threshold that noise is below this many ε for each row of a front. */
const NOISE_PER_ROW = 16

/** Scales within this ratio of each other cannot have cost a matrix half of its digits. */
const HARMLESS_SPREAD = 1e3

/** A second opinion must clear the noise by this factor. */
const MARGIN = 10

/**
 * A matching may choose a tiny diagonal, as in [sI A; Aᴴ −sI], and scaling that up squares the condition number. So an
 * indefinite matrix that looks singular after scaling gets a factorization without. These are its settings.
 */
export function unscaledSettings(
  settings: Settings,
  pivoted: Pivoted,
  largest: number,
  scale: Float64Array,
): Settings | undefined {
  const { counts, panels } = pivoted
  if (settings.scaling !== 'auto' || settings.perturbation > 0 || isDefinite(pivoted)) return undefined
  if (counts.zero === 0 && smallestPivot(pivoted) > largest * unitRoundoff(panels.dtype) ** DOUBTFUL_POWER)
    return undefined
  const [least, most] = [Math.min, Math.max].map((pick) => scale.reduce((best, factor) => pick(best, factor)))
  return most > HARMLESS_SPREAD * least ? { ...settings, threshold: STRICT_THRESHOLD } : undefined
}

/** Whether a factorization under the strict threshold has no pivot that could be noise. */
export function isRegular({ pivoted, largest }: { pivoted: Pivoted; largest: number }): boolean {
  const { counts, panels } = pivoted
  const noise = NOISE_PER_ROW * longestFront(panels.fronts) * unitRoundoff(panels.dtype)
  return counts.zero === 0 && smallestPivot(pivoted) > MARGIN * noise * largest
}

function isDefinite({ panels, counts }: Pivoted): boolean {
  return panels.inverse?.hermitian === true && (counts.positive === 0 || counts.negative === 0)
}

/** The settings for a second factorization, if one is needed. `largest` is the largest entry of the factored matrix. */
export function carefulSettings(
  execution: Execution,
  settings: Settings,
  pivoted: Pivoted,
  largest: number,
): Settings | undefined {
  if (settings.perturbation > 0) return undefined
  const { panels } = pivoted
  const roundoff = unitRoundoff(panels.dtype)
  const doubtful = settings.isToleranceGiven ? 0 : roundoff ** DOUBTFUL_POWER
  const noise = Math.min(doubtful, NOISE_PER_ROW * longestFront(panels.fronts) * roundoff)
  const zeroTolerance = Math.max(settings.zeroTolerance, noise)
  const smallest = smallestPivot(pivoted) / largest
  // Entries of a definite matrix do not grow, whatever the threshold.
  const mayHaveGrown = settings.threshold < STRICT_THRESHOLD && !isDefinite(pivoted)
  if (mayHaveGrown && (smallest < doubtful || hasPoorZeroPivots(execution, pivoted, largest))) {
    return { ...settings, zeroTolerance, threshold: STRICT_THRESHOLD }
  }
  return smallest < noise ? { ...settings, zeroTolerance } : undefined
}

/** About the smallest eigenvalue of a block of D that is not zero. */
function smallestPivot({ panels }: Pivoted): number {
  const entries = panels.inverse?.entries ?? []
  let most = 0
  for (let at = 0; at < entries.length; at++) most = Math.max(most, Math.abs(entries[at]))
  return 1 / most
}

/**
 * A singular matrix leaves a choice of which pivots come out zero. A loose threshold can choose so that the rest is
 * itself singular to working precision, as along a chain of constraints, and then every solution explodes.
 */
function hasPoorZeroPivots(execution: Execution, { panels, order, counts }: Pivoted, largest: number): boolean {
  if (counts.zero === 0) return false
  const probe = allocate(panels.dtype, order.length)
  const root = Math.sqrt(largest)
  for (let at = 0; at < probe.length; at++) probe[at] = root * Math.cos(at * at)
  solveInPlace(execution, panels, order, view(panels.dtype, order.length, 1, probe))
  const limit = 1 / unitRoundoff(panels.dtype)
  return !probe.every((value) => Math.abs(value) * root <= limit)
}
