/** The iterates of the primal-dual interior point method. Whoever takes them decides when to stop. */
import { ChollaError } from '@cholla/core'
import { DirectionSolver } from '../direction/solver.ts'
import type { DirectionMethod, LinprogIteration, LinprogOptions } from '../interface.ts'
import type { Standard } from '../standard/form.ts'
import { dot, largest } from '../vectors.ts'
import { type Point, Residuals } from './point.ts'
import { startingPoint } from './start.ts'
import { type Step, Stepper } from './step.ts'

/** A direction may leave this part of a residual, or else that part of the iterate. */
const PART_OF_RESIDUAL = 0.02
const FLOOR = 1e-13

/** The least entry of H, beside the ratio of the sizes of z and s at the start. It acts as a proximal term. */
const PRIMAL_REGULARIZATION = 1e-12

/** The factor by which it may change in one iteration. */
const ADJUSTMENT = 10

interface Iterate {
  /** Valid until the next. */
  readonly point: Point
  readonly row: Omit<LinprogIteration, 'iteration' | 'goal'>
  readonly method: DirectionMethod
}

/** It ends only where the arithmetic breaks down. */
export function* followPath(problem: Standard, options: LinprogOptions): Generator<Iterate, void> {
  const solver = new DirectionSolver(problem.a, options)
  const { method, factorCost, solveCost } = solver.system
  const { correctors = Math.min(4, 1 + Math.floor(Math.log2(1 + factorCost / solveCost / 4))) } = options
  try {
    const point = startingPoint(problem, solver)
    const first = PRIMAL_REGULARIZATION * (largest(point.z) / largest(point.s) || 1)
    const [residuals, h] = [new Residuals(problem), point.x.slice()]
    const stepper = new Stepper(problem, point, residuals, solver)
    let least = first
    for (let step: Step = { primalStep: 0, dualStep: 0, correctors: 0 }; ; ) {
      residuals.moveTo(point)
      const row = { ...measuresOf(problem, point, residuals), ...step, precision: solver.precision }
      if (!Number.isFinite(row.gap + row.primalResidual + row.dualResidual)) return
      yield { point, row, method }
      solver.factor(diagonalAt(problem, point, residuals.mu, least, h))
      const allowance = {
        primal: Math.max(PART_OF_RESIDUAL * largest(residuals.primal), FLOOR * (1 + largest(point.x))),
        dual: Math.max(PART_OF_RESIDUAL * largest(residuals.dual), FLOOR * (1 + largest(point.z))),
      }
      const { reach, ...taken } = stepper.take(allowance, correctors)
      step = taken
      // The proximal term leaves a dual residual of its own. It shrinks if that holds the iteration up, and returns if solves fail.
      if (solver.hasFailed) least = Math.min(ADJUSTMENT * least, first)
      else if (least * reach > Math.max(largest(residuals.dual) / 2, allowance.dual)) least /= ADJUSTMENT
    }
  } catch (error) {
    if (!(error instanceof ChollaError) || !['NON_FINITE', 'SINGULAR'].includes(error.code)) throw error
  }
}

/** H = Σ z / s. A free variable gets what a bound at a typical distance would give it on the central path. */
function diagonalAt(
  { bounds: { column } }: Standard,
  { x, s, z }: Point,
  mu: number,
  least: number,
  h: Float64Array,
): Float64Array {
  h.fill(0)
  for (let k = 0; k < s.length; k++) h[column[k]] += z[k] / s[k]
  const typical = Math.sqrt(dot(x, x) / x.length)
  for (let j = 0; j < h.length; j++) h[j] = (h[j] || mu / (1 + typical + Math.abs(x[j])) ** 2) + least
  return h
}

function measuresOf(
  { b, c, offset, bounds }: Standard,
  { x, y, z }: Point,
  residuals: Residuals,
): Omit<Iterate['row'], keyof Step | 'precision'> {
  const [objective, dualObjective] = [dot(c, x) + offset, dot(b, y) + dot(bounds.limit, z) + offset]
  let primalResidual = largest(residuals.primal) / (1 + Math.max(largest(b), largest(x)))
  for (let k = 0; k < z.length; k++) {
    primalResidual = Math.max(
      primalResidual,
      Math.abs(residuals.bound[k]) / (1 + Math.abs(bounds.limit[k]) + Math.abs(x[bounds.column[k]])),
    )
  }
  const gap = Math.max(Math.abs(objective - dualObjective), residuals.mu * z.length) / (1 + Math.abs(objective))
  return { objective, dualObjective, primalResidual, dualResidual: largest(residuals.dual) / (1 + largest(c)), gap }
}
