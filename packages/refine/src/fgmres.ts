/** Flexible GMRES with adaptive restart, preconditioned by the system's solver: algorithm 19 of Hogg's thesis. */
import type { DenseMatrix } from '@cholla/core'
import { checkOptionKeys, invalidArgument, view, widthOf, zeros } from '@cholla/core/internal'
import { Hessenberg } from './hessenberg.ts'
import {
  checkedRightHandSide,
  checkedSettings,
  copyLike,
  MIN_REDUCTION,
  needsWork,
  REFINE_KEYS,
  type Refinement,
  type RefineOptions,
  resultOf,
  roundToDType,
  type Settings,
  solveBlock,
} from './iteration.ts'
import { attemptsOf, type Measured, measure } from './residual.ts'
import type { Block, LinearSystem } from './system.ts'
import { addMultiple, columnsOf, innerProduct, scaleInto, twoNorm } from './vectors.ts'

/** The options of `fgmres`. */
export interface FgmresOptions extends RefineOptions {
  /** The solution to improve, such as the one that `refine` stalled at. By default, that of `system.solve`. */
  start?: DenseMatrix
  /** The steps before the first restart. They double whenever a cycle gains too little. By default 4. */
  restart?: number
  /** A column is given up when `restart` would pass this. Each step holds two vectors. By default 32. */
  maxRestart?: number
}

/** Short first cycles need the fewest solves (section 5.6 of the thesis). */
const DEFAULT_RESTART = 4
const DEFAULT_MAX_RESTART = 32

/** Room for one cycle of each length. More solves than this cost as much as a better factorization. */
const DEFAULT_MAX_ITERATIONS = 64

/** A cycle aims this far below the tolerance, because it sees the 2-norm of the residual and not the error itself. */
const AIM = 0.25

interface Problem extends Settings {
  readonly system: LinearSystem
  readonly rhs: Block
  readonly restart: number
  readonly maxRestart: number
}

/** Solves A X = B column by column. It converges where `refine` stalls, if the solver is wrong in few directions. */
export function fgmres(system: LinearSystem, b: DenseMatrix, options: FgmresOptions = {}): Refinement {
  checkOptionKeys(options, [...REFINE_KEYS, 'start', 'restart', 'maxRestart'], 'fgmres')
  const settings = checkedSettings(system, options, DEFAULT_MAX_ITERATIONS)
  const rhs = checkedRightHandSide(system, b)
  const problem = { ...settings, ...checkedRestarts(options), system, rhs }
  const x = options.start === undefined ? solveBlock(system, rhs) : copyLike('start', options.start, rhs)
  roundToDType(system, x.data)
  const solutions = columnsOf(x)
  let iterations = 0
  const columns = measure(system, rhs, attemptsOf(rhs, x), settings.measure).map((first, j) => {
    const { best, steps } = improve(problem, first)
    solutions[j].set(best.x)
    iterations = Math.max(iterations, steps)
    return best
  })
  return resultOf(x, columns, iterations, settings)
}

function checkedRestarts(options: FgmresOptions): Pick<Problem, 'restart' | 'maxRestart'> {
  for (const name of ['restart', 'maxRestart'] as const) {
    const value = options[name]
    if (value === undefined || (Number.isInteger(value) && value >= 1)) continue
    throw invalidArgument(name, 'a whole number, 1 or more', value)
  }
  const { restart = Math.min(DEFAULT_RESTART, options.maxRestart ?? Infinity) } = options
  const { maxRestart = Math.max(DEFAULT_MAX_RESTART, restart) } = options
  if (restart > maxRestart) throw invalidArgument('restart', `at most maxRestart, which is ${maxRestart}`, restart)
  return { restart, maxRestart }
}

function improve(problem: Problem, first: Measured): { best: Measured; steps: number } {
  const { system, rhs, maxIterations, maxRestart } = problem
  let [best, steps, restart] = [first, 0, problem.restart]
  while (needsWork(best, problem) && best.residualNorm > 0 && steps < maxIterations && restart <= maxRestart) {
    const { x, length } = cycle(problem, best, Math.min(restart, maxIterations - steps))
    const [next] = measure(system, rhs, [{ b: best.b, x }], problem.measure)
    steps += length
    // From the same x, a cycle that ended by itself would only repeat.
    if (next.error >= best.error && length < restart) break
    if (next.error >= MIN_REDUCTION * best.error) restart *= 2
    if (next.error < best.error) best = next
  }
  return { best, steps }
}

/** x + Z y, where Z holds up to `limit` preconditioned Arnoldi vectors and y makes the residual's 2-norm least. */
function cycle(problem: Problem, from: Measured, limit: number): { x: Float64Array; length: number } {
  const { system, rhs, tolerance } = problem
  const width = widthOf(rhs.dtype)
  // The solver gets vectors of length √‖A‖, so that they and their solutions both stay in range.
  const root = Math.sqrt(Math.min(system.norm, Number.MAX_VALUE)) || 1
  const residualLength = twoNorm(from.residual)
  const basis: Float64Array[] = [from.residual.map((value) => value / residualLength)]
  const directions: Float64Array[] = []
  const hessenberg = new Hessenberg()
  while (directions.length < limit && hessenberg.residual > (AIM * tolerance) / from.error) {
    const stretched = basis[directions.length].map((value) => root * value)
    const z = solveBlock(system, view(rhs.dtype, rhs.rows, 1, stretched))
    const product = zeros(rhs.dtype, rhs.rows, 1)
    system.addProduct(z, product)
    directions.push(z.data)
    const w = product.data
    scaleInto(w, 1 / root, w)
    const column = basis.map((v) => {
      const h = innerProduct(v, w, width)
      addMultiple({ re: -h.re, im: -h.im }, v, w, width)
      return h
    })
    const length = twoNorm(w)
    if (!hessenberg.append(column, length) || length === 0) break
    scaleInto(w, 1 / length, w)
    basis.push(w)
  }
  const x = new Float64Array(from.x.length)
  for (const [k, y] of hessenberg.solve().entries()) addMultiple(y, directions[k], x, width)
  for (let at = 0; at < x.length; at++) x[at] = from.x[at] + (x[at] * (residualLength / root)) / from.scale
  roundToDType(system, x)
  return { x, length: directions.length }
}
