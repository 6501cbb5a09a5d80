/** What `solve` tells the caller about a solution that it returns but cannot vouch for. */
import { ChollaError, type DType, type Values } from '@cholla/core'
import { allocate, isSingle, unitRoundoff } from '@cholla/core/internal'
import type { QrFactor } from '@cholla/dense'
import type { AnyMatrix } from './formats.ts'
import type { Factor } from './method.ts'

/** Branch on `code`; the message is for people. */
export interface SolveWarning {
  /**
   * `'INACCURATE'`: the backward error could not be brought down to rounding level.
   * `'ILL_CONDITIONED'`: the matrix is singular to working precision, so x may have no correct digit.
   * `'RANK_DEFICIENT'`: a matrix that is not square has dependent columns and rows, so x is one of many that fit as well.
   */
  readonly code: 'INACCURATE' | 'ILL_CONDITIONED' | 'RANK_DEFICIENT'
  readonly message: string
}

/** In units of ε: 4.4e-15 in double precision, just inside the 5e-15 that Hogg's thesis asks of a solution. */
const ACCEPTABLE_ERROR = 40

/** A probe is this close to orthogonal to the direction that A shrinks most about one time in ten thousand. */
const PROBE_MARGIN = 1e4

export function isAccurate(dtype: DType, backwardError: number): boolean {
  return backwardError <= ACCEPTABLE_ERROR * unitRoundoff(dtype)
}

/** `allowance` is an error that the method is entitled to, beyond rounding level. */
export function accuracyWarnings(dtype: DType, backwardError: number, allowance = 0): SolveWarning[] {
  if (isAccurate(dtype, backwardError - allowance)) return []
  const message =
    `The backward error is ${backwardError.toExponential(1)}, well above the rounding error of ${dtype}, and ` +
    `could not be reduced. ${remedyFor(dtype)}`
  return [{ code: 'INACCURATE', message }]
}

/** The condition estimate costs about five solves, so it is made only where one solve cannot rule out trouble. */
export function conditionWarnings(a: AnyMatrix, normOfA: number, factor: Factor): SolveWarning[] {
  if (conditionCeiling(a, normOfA, factor) * unitRoundoff(a.dtype) < 1) return []
  return rcondWarnings(a.dtype, factor.rcond())
}

export function rankWarnings({ dtype, rows, cols }: AnyMatrix, factor: QrFactor): SolveWarning[] {
  if (factor.rank === Math.min(rows, cols)) return rcondWarnings(dtype, factor.rcond())
  const message =
    `The ${rows} × ${cols} matrix has numerical rank ${factor.rank}, so many x fit equally well, and this is the ` +
    'shortest. Remove dependent columns, or scale them if their units differ widely'
  return [{ code: 'RANK_DEFICIENT', message }]
}

export function solutionOverflows(dtype: DType): ChollaError {
  return new ChollaError(
    'NON_FINITE',
    `The solution is too large for ${dtype}. Scale b down, or check whether the matrix is nearly singular`,
  )
}

function rcondWarnings(dtype: DType, rcond: number): SolveWarning[] {
  if (rcond >= unitRoundoff(dtype)) return []
  const message =
    `The matrix is singular to working precision, or badly scaled (rcond is about ${rcond.toExponential(1)}), so x ` +
    `may have no correct digit. ${remedyFor(dtype)}`
  return [{ code: 'ILL_CONDITIONED', message }]
}

function remedyFor(dtype: DType): string {
  return isSingle(dtype) ? 'Try double precision' : 'Check the model for missing constraints, and the scale of A and b'
}

/**
 * Almost surely above the 1-norm condition number. If u is the unit vector that A shrinks most, then for any v
 * ‖A⁻¹‖₁ ≤ √n ‖A⁻¹‖₂ ≤ √n ‖A⁻¹v‖₂ / |uᴴv|, and for v with random entries near 1 in size, |uᴴv| is rarely small.
 */
function conditionCeiling({ dtype, rows }: AnyMatrix, normOfA: number, factor: Factor): number {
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
