/** What refinement and FGMRES share: their options, their checks, and their result. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkDense,
  checkFinite,
  checkObject,
  copyOperand,
  DTYPES,
  invalidArgument,
  isComplex,
  isSingle,
  keysOf,
  unitRoundoff,
} from '@cholla/core/internal'
import { type AccuracyMeasure, checkNotNegative, type Measured } from './residual.ts'
import type { Block, LinearSystem } from './system.ts'

/** The options of `refine`. */
export interface RefineOptions {
  /** The error to reach. By default 8ε, for the ε of the system's dtype. */
  tolerance?: number
  /** The most solves after the first. By default 10 for `refine`, and 64 a column for `fgmres`. */
  maxIterations?: number
  /** Takes the place of the normwise backward error, in the test against `tolerance` and in the result. */
  measure?: AccuracyMeasure
}

export const REFINE_KEYS: readonly string[] = /* @__PURE__ */ keysOf<RefineOptions>({
  tolerance: true,
  maxIterations: true,
  measure: true,
})

/** Where an iteration on a solution has stopped. */
export interface Refinement<X = Block> {
  /** The best solution found for each column. A `Block` holds values of the system's dtype in double precision. */
  readonly x: X
  /** ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞) or your `measure`, the worst over the columns. Infinity if `x` is not finite. */
  readonly backwardError: number
  /** Whether the iteration reached its goal, which as a rule is a `backwardError` within the tolerance. */
  readonly converged: boolean
  /** The solves made after the first, for the column that took most. */
  readonly iterations: number
}

export interface Settings extends RefineOptions {
  readonly tolerance: number
  readonly maxIterations: number
}

/** In units of ε. The residual's own rounding is about 1, and a stable solve mostly lands below 8 without a correction. */
const DEFAULT_TOLERANCE = 8

/** A step must leave at most this part of the error. In table 5.1 of Hogg's thesis, larger values solve hardly more. */
export const MIN_REDUCTION = 0.3

export function checkedSettings(system: LinearSystem, options: RefineOptions, defaultIterations: number): Settings {
  checkObject('system', system)
  checkChoice('system.dtype', system.dtype, DTYPES)
  checkNotNegative('system.norm', system.norm)
  for (const name of ['addProduct', 'solve'] as const) {
    if (typeof system[name] !== 'function') throw invalidArgument(`system.${name}`, 'a function', system[name])
  }
  const { tolerance = DEFAULT_TOLERANCE * unitRoundoff(system.dtype), maxIterations = defaultIterations } = options
  checkNotNegative('tolerance', tolerance)
  checkCount('maxIterations', maxIterations)
  const { measure } = options
  if (measure !== undefined && typeof measure !== 'function') throw invalidArgument('measure', 'a function', measure)
  return { tolerance, maxIterations, measure }
}

export function checkedRightHandSide(system: LinearSystem, b: DenseMatrix): Block {
  checkDense('b', b)
  checkFinite('b', b)
  return asBlock('b', b, isComplex(system.dtype), b.rows)
}

/** The system's approximation of A⁻¹ B, in a block that may be written to. */
export function solveBlock(system: LinearSystem, b: Block): Block {
  return copyLike('The result of system.solve', system.solve(b), b)
}

/** A copy of `x`, checked to have the shape of `b`. */
export function copyLike(name: string, x: DenseMatrix, b: Block): Block {
  checkDense(name, x)
  if (x.cols !== b.cols) throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${b.cols} columns, got ${x.cols}`)
  return asBlock(name, x, isComplex(b.dtype), b.rows)
}

function asBlock(name: string, a: DenseMatrix, complex: boolean, rows: number): Block {
  return copyOperand(name, a, complex ? 'complex128' : 'float64', rows)
}

export function roundToDType({ dtype }: LinearSystem, x: Float64Array): void {
  if (isSingle(dtype)) for (let at = 0; at < x.length; at++) x[at] = Math.fround(x[at])
}

export function needsWork({ error }: Measured, { tolerance }: Settings): boolean {
  return error > tolerance && Number.isFinite(error)
}

export function resultOf(x: Block, columns: readonly Measured[], iterations: number, settings: Settings): Refinement {
  const backwardError = columns.reduce((worst, { error }) => Math.max(worst, error), 0)
  return { x, backwardError, converged: backwardError <= settings.tolerance, iterations }
}
