/** What `solve` tells the caller about a solution that it returns but cannot vouch for. */
import { ChollaError, type DType } from '@cholla/core'
import { isSingle, unitRoundoff } from '@cholla/core/internal'
import type { QrFactor } from '@cholla/dense'
import type { AnyMatrix } from './formats.ts'

/** Branch on `code`; the message is for people. */
export interface SolveWarning {
  /**
   * `'INACCURATE'`: the backward error could not be brought down to rounding level.
   * `'ILL_CONDITIONED'`: the matrix is singular to working precision, so x may have no correct digit.
   * `'SINGULAR'`: a square matrix has zero pivots but the system is consistent, so x is one solution of many.
   * With the option `factor`, the zero pivots are that factor's.
   * `'RANK_DEFICIENT'`: a matrix that is not square has dependent columns and rows, so x is one of many that fit as well.
   */
  readonly code: 'INACCURATE' | 'ILL_CONDITIONED' | 'SINGULAR' | 'RANK_DEFICIENT'
  readonly message: string
}

/** In units of ε: 4.4e-15 in double precision, just inside the 5e-15 that Hogg's thesis asks of a solution. */
const ACCEPTABLE_ERROR = 40

export function acceptableError(dtype: DType): number {
  return ACCEPTABLE_ERROR * unitRoundoff(dtype)
}

export function isAccurate(dtype: DType, backwardError: number): boolean {
  return backwardError <= acceptableError(dtype)
}

/** `allowance` is an error that the method is entitled to, beyond rounding level. */
export function accuracyWarnings(dtype: DType, backwardError: number, allowance = 0): SolveWarning[] {
  if (isAccurate(dtype, backwardError - allowance)) return []
  const message =
    `The backward error is ${backwardError.toExponential(1)}, well above the rounding error of ${dtype}, and ` +
    `could not be reduced. ${remedyFor(dtype)}`
  return [{ code: 'INACCURATE', message }]
}

export function unbalancedWarning(balancedError: number): SolveWarning {
  const message =
    `The backward error is small only beside the largest rows or unknowns, and is ${balancedError.toExponential(1)} with ` +
    'all brought to one size. Solve without staticPivoting and signs, or scale A'
  return { code: 'INACCURATE', message }
}

export function rankWarnings({ dtype, rows, cols }: AnyMatrix, factor: QrFactor): SolveWarning[] {
  if (factor.rank === Math.min(rows, cols)) return rcondWarnings(dtype, factor.rcond())
  const message =
    `The ${rows} × ${cols} matrix has numerical rank ${factor.rank}, so many x fit equally well, and this is the ` +
    'shortest. Remove dependent columns, or scale them if their units differ widely'
  return [{ code: 'RANK_DEFICIENT', message }]
}

export function doubtfulRankWarning(rank: number): SolveWarning {
  const message =
    `The rank may be below ${rank}: A has a singular value within rankTolerance, though no further column was found ` +
    'dependent. So x may be far longer than it need be. Raise rankTolerance to drop that direction, or lower it to keep it'
  return { code: 'ILL_CONDITIONED', message }
}

export function solutionOverflows(dtype: DType): ChollaError {
  return new ChollaError(
    'NON_FINITE',
    `The solution is too large for ${dtype}. Scale b down, or check whether the matrix is nearly singular`,
  )
}

export function singularWarning(rank: number, order: number): SolveWarning {
  const message =
    `The matrix is singular, with rank ${rank} and order ${order}. Up to the backward error the system is ` +
    'consistent, and x is one of its many solutions. Add constraints to single one out'
  return { code: 'SINGULAR', message }
}

export function inconsistent(rank: number, order: number): ChollaError {
  return new ChollaError(
    'SINGULAR',
    `The matrix is singular to working precision, with rank ${rank} and order ${order}, and b is not in its range. ` +
      'Look for missing constraints, or for equations that contradict each other',
  )
}

export function singularFactorWarning(rank: number, order: number): SolveWarning {
  const message =
    `The given factor is singular, with rank ${rank} and order ${order}. If A is singular too, x is one of many ` +
    'solutions. Solve without the factor to find the rank of A'
  return { code: 'SINGULAR', message }
}

export function outOfFactorsReach(rank: number, order: number): ChollaError {
  return new ChollaError(
    'SINGULAR',
    `The given factor is singular, with rank ${rank} and order ${order}, and leads to no solution. ` +
      'Solve without it to find whether there is one',
  )
}

export function unprovenWarning(): SolveWarning {
  const message =
    'The matrix may be singular, which a factor of a nearby one would hide, so x may have no correct digit. ' +
    'Solve without staticPivoting and signs to find out'
  return { code: 'ILL_CONDITIONED', message }
}

/** `noise` is an error in A that the method may have left, if that is above rounding. */
export function rcondWarnings(dtype: DType, rcond: number, noise = 0): SolveWarning[] {
  if (rcond >= Math.max(unitRoundoff(dtype), noise)) return []
  const message =
    `The matrix is singular to working precision, or badly scaled (rcond is about ${rcond.toExponential(1)}), so x ` +
    `may have no correct digit. ${remedyFor(dtype)}`
  return [{ code: 'ILL_CONDITIONED', message }]
}

function remedyFor(dtype: DType): string {
  return isSingle(dtype) ? 'Try double precision' : 'Check the model for missing constraints, and the scale of A and b'
}

/** Keeps a warning's first sentence, and puts the likelier cause in place of its advice. */
export function blamingFactor(warning: SolveWarning): SolveWarning {
  const message = `${warning.message.split('. ')[0]}. The given factor may not belong to A: solve without it`
  return { ...warning, message }
}
