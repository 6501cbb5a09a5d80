/** What `solve` tells the caller about a solution that it returns but cannot vouch for. */
import { ChollaError, type DType, type Matrix, type Values } from '@cholla/core'
import { allocate, isSingle, unitRoundoff } from '@cholla/core/internal'
import type { Factor } from './method.ts'

/** Branch on `code`; the message is for people. */
export interface SolveWarning {
  /**
   * `'INACCURATE'`: refinement could not bring the backward error down to rounding level.
   * `'ILL_CONDITIONED'`: the matrix is singular to working precision, so x may have no correct digit.
   */
  readonly code: 'INACCURATE' | 'ILL_CONDITIONED'
  readonly message: string
}

/** In units of ε: 4.4e-15 in double precision, just inside the 5e-15 that Hogg's thesis asks of a solution. */
const ACCEPTABLE_ERROR = 40

/** A probe is this close to orthogonal to the direction that A shrinks most about one time in ten thousand. */
const PROBE_MARGIN = 1e4

export function accuracyWarnings(dtype: DType, backwardError: number): SolveWarning[] {
  if (backwardError <= ACCEPTABLE_ERROR * unitRoundoff(dtype)) return []
  const message =
    `The backward error is ${backwardError.toExponential(1)}, well above the rounding error of ${dtype}, and ` +
    `refinement could not reduce it. ${remedyFor(dtype)}`
  return [{ code: 'INACCURATE', message }]
}

/** The condition estimate costs about five solves, so it is made only where one solve cannot rule out trouble. */
export function conditionWarnings(a: Matrix, normOfA: number, factor: Factor): SolveWarning[] {
  const roundoff = unitRoundoff(a.dtype)
  if (conditionCeiling(a, normOfA, factor) * roundoff < 1) return []
  const rcond = factor.rcond()
  if (rcond >= roundoff) return []
  const message =
    `The matrix is singular to working precision, or badly scaled (rcond is about ${rcond.toExponential(1)}), so x ` +
    `may have no correct digit. ${remedyFor(a.dtype)}`
  return [{ code: 'ILL_CONDITIONED', message }]
}

function remedyFor(dtype: DType): string {
  return isSingle(dtype) ? 'Try double precision' : 'Check the model for missing constraints, and the scale of A and b'
}

/**
 * Almost surely above the 1-norm condition number. If u is the unit vector that A shrinks most, then for any v
 * ‖A⁻¹‖₁ ≤ √n ‖A⁻¹‖₂ ≤ √n ‖A⁻¹v‖₂ / |uᴴv|, and for v with random entries near 1 in size, |uᴴv| is rarely small.
 */
function conditionCeiling({ dtype, rows }: Matrix, normOfA: number, factor: Factor): number {
  // Scaled by √‖A‖ going in and again coming out, so that the solve stays in range.
  const root = Math.sqrt(Math.min(normOfA, Number.MAX_VALUE))
  const probe = allocate(dtype, rows)
  for (let at = 0; at < probe.length; at++) probe[at] = root * scatteredValue(at)
  const response = solveUnlessOverflow(factor, probe)
  if (response === undefined) return Number.POSITIVE_INFINITY
  let squares = 0
  for (let at = 0; at < response.length; at++) squares += (root * response[at]) ** 2
  return PROBE_MARGIN * Math.sqrt(rows * squares)
}

function solveUnlessOverflow(factor: Factor, b: Values): Values | undefined {
  try {
    return factor.solve(b)
  } catch (error) {
    if (error instanceof ChollaError && error.code === 'NON_FINITE') return undefined
    throw error
  }
}

/** A number between −1 and 1 that looks random but depends only on `index`, so that `solve` is repeatable. */
function scatteredValue(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1)
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)
  return Math.imul(again ^ (again >>> 13), 0xc2b2ae35) / 2 ** 31
}
