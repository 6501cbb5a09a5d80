/** Iterative refinement with stagnation detection: algorithm 18 of Hogg's thesis, for many right-hand sides at once. */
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
  unitRoundoff,
  zeros,
} from '@cholla/core/internal'
import { type Measured, measure } from './residual.ts'
import type { Block, LinearSystem } from './system.ts'
import { columnsOf } from './vectors.ts'

export interface RefineOptions {
  /** The backward error to reach. By default 8ε, for the ε of the system's dtype. */
  tolerance?: number
  /** The most corrections to make. By default 10. */
  maxIterations?: number
}

export interface Refinement {
  /** The best solution found for each column: values of the system's dtype, held in double precision. */
  readonly x: Block
  /** ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞), the worst over the columns. Infinity if `x` is not finite. */
  readonly backwardError: number
  /** Whether `backwardError` is within the tolerance. */
  readonly converged: boolean
  /** The solves made after the first. */
  readonly iterations: number
}

/** In units of ε. The residual's own rounding is about 1, and a stable solve mostly lands below 8 without a correction. */
const DEFAULT_TOLERANCE = 8

/** The thesis's limit. Steps that keep up `MIN_REDUCTION` gain five digits or more in this many. */
const DEFAULT_MAX_ITERATIONS = 10

/** A step must leave at most this part of the error. In table 5.1 of the thesis, larger values solve hardly more. */
const MIN_REDUCTION = 0.3

/** A residual that grows by this factor means that x is exploding, which makes its backward error look small. */
const MAX_RESIDUAL_GROWTH = 2

/** Solves A X = B, and corrects each column until its backward error is within the tolerance or stops falling. */
export function refine(system: LinearSystem, b: DenseMatrix, options: RefineOptions = {}): Refinement {
  const { tolerance, maxIterations } = checkedSettings(system, options)
  checkDense('b', b)
  checkFinite('b', b)
  const rhs = asBlock('b', b, isComplex(system.dtype), b.rows)
  const x = solveBlock(system, rhs)
  roundToDType(system, x.data)
  const solutions = columnsOf(x)
  const attempts = columnsOf(rhs).map((column, j) => ({ b: column, x: solutions[j] }))
  const best = measure(system, rhs, attempts)
  let pending = [...best.keys()].filter((j) => best[j].error > tolerance && Number.isFinite(best[j].error))
  let iterations = 0
  for (; pending.length > 0 && iterations < maxIterations; iterations++) {
    const before = pending.map((j) => best[j])
    const after = correct(system, rhs, before)
    pending = pending.filter((j, k) => {
      if (!isBetter(after[k], before[k])) return false
      best[j] = after[k]
      solutions[j].set(after[k].x)
      return after[k].error > tolerance && after[k].error <= MIN_REDUCTION * before[k].error
    })
  }
  const backwardError = best.reduce((worst, { error }) => Math.max(worst, error), 0)
  return { x, backwardError, converged: backwardError <= tolerance, iterations }
}

function checkedSettings(system: LinearSystem, options: RefineOptions): Required<RefineOptions> {
  checkObject('system', system)
  checkChoice('system.dtype', system.dtype, DTYPES)
  if (!(system.norm >= 0)) throw invalidArgument('system.norm', 'a number, 0 or more', system.norm)
  for (const name of ['addProduct', 'solve'] as const) {
    if (typeof system[name] !== 'function') throw invalidArgument(`system.${name}`, 'a function', system[name])
  }
  checkObject('options', options)
  const { tolerance = DEFAULT_TOLERANCE * unitRoundoff(system.dtype), maxIterations = DEFAULT_MAX_ITERATIONS } = options
  if (!(tolerance >= 0)) throw invalidArgument('tolerance', 'a number, 0 or more', tolerance)
  checkCount('maxIterations', maxIterations)
  return { tolerance, maxIterations }
}

/** x + A⁻¹ (b − A x) for every column, measured. */
function correct(system: LinearSystem, like: Block, current: readonly Measured[]): Measured[] {
  const residuals = zeros(like.dtype, like.rows, current.length)
  for (const [k, column] of columnsOf(residuals).entries()) column.set(current[k].residual)
  const attempts = columnsOf(solveBlock(system, residuals)).map((next, k) => {
    const { b, x, scale } = current[k]
    for (let at = 0; at < next.length; at++) next[at] = x[at] + next[at] / scale
    roundToDType(system, next)
    return { b, x: next }
  })
  return measure(system, like, attempts)
}

function isBetter(next: Measured, previous: Measured): boolean {
  const limit = MAX_RESIDUAL_GROWTH * previous.residualNorm * (next.scale / previous.scale)
  return next.error < previous.error && next.residualNorm < limit
}

/** The system's approximation of A⁻¹ B, in a block that may be written to. */
function solveBlock(system: LinearSystem, b: Block): Block {
  const name = 'The result of system.solve'
  const x = system.solve(b)
  checkDense(name, x)
  if (x.cols !== b.cols) throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${b.cols} columns, got ${x.cols}`)
  return asBlock(name, x, isComplex(b.dtype), b.rows)
}

function asBlock(name: string, a: DenseMatrix, complex: boolean, rows: number): Block {
  return copyOperand(name, a, complex ? 'complex128' : 'float64', rows)
}

function roundToDType({ dtype }: LinearSystem, x: Float64Array): void {
  if (isSingle(dtype)) for (let at = 0; at < x.length; at++) x[at] = Math.fround(x[at])
}
