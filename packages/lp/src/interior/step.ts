/** One step: Mehrotra's predictor and corrector, and then Gondzio's centrality correctors, all on one factor. */
import type { Allowance, DirectionSolver } from '../direction/solver.ts'
import type { Standard } from '../standard/form.ts'
import { addMultiple, largest } from '../vectors.ts'
import type { Point, Residuals } from './point.ts'
import { centre, LEAST_PART, lengthsOf, meanProduct, merit, Trial } from './trial.ts'

/** A corrector is kept if it gains this much. */
const ENOUGH = 0.01

export interface Step {
  readonly primalStep: number
  readonly dualStep: number
  readonly correctors: number
}

/** It keeps its arrays from step to step, since fresh ones would cost more than the arithmetic. */
export class Stepper {
  readonly #trials: readonly Trial[]
  readonly #r: Float64Array

  constructor(
    private readonly problem: Standard,
    private readonly point: Point,
    private readonly residuals: Residuals,
    private readonly solver: DirectionSolver,
  ) {
    this.#trials = [new Trial(point), new Trial(point)]
    this.#r = new Float64Array(point.x.length + point.y.length)
  }

  /** Moves the point, for which the solver is factored. `reach` is the largest entry of the whole direction in x. */
  take(allowance: Allowance, mostCorrectors: number): Step & { reach: number } {
    const { point } = this
    const { s, z } = point
    const { mu } = this.residuals
    let [best, other] = this.#trials
    for (let k = 0; k < s.length; k++) other.wanted[k] = -s[k] * z[k]
    this.#find(other, allowance)
    const target = mu > 0 ? mu * Math.min(1, meanProduct(point, other) / mu) ** 3 : 0
    for (let k = 0; k < s.length; k++) best.wanted[k] = other.wanted[k] + target - other.d.s[k] * other.d.z[k]
    this.#find(best, allowance)
    let correctors = 0
    for (; correctors < mostCorrectors && Math.min(best.primal, best.dual) < LEAST_PART; correctors++) {
      centre(other.wanted, point, best, target)
      this.#find(other, allowance)
      if (!(merit(other) > merit(best) + ENOUGH)) break
      ;[best, other] = [other, best]
    }

    const [primalStep, dualStep] = lengthsOf(point, best)
    addMultiple(primalStep, best.d.x, point.x)
    addMultiple(primalStep, best.d.s, s)
    addMultiple(dualStep, best.d.y, point.y)
    addMultiple(dualStep, best.d.z, z)
    return { primalStep, dualStep, correctors, reach: largest(best.d.x) }
  }

  /** The direction that ends the residuals, and has z ds + s dz = `wanted`. */
  #find(trial: Trial, allowance: Allowance): void {
    const { column, sign } = this.problem.bounds
    const { s, z } = this.point
    const { bound, dual, primal } = this.residuals
    const { wanted, solution } = trial
    const { s: ds, z: dz } = trial.d
    const r = this.#r
    r.set(dual)
    r.set(primal, dual.length)
    for (let k = 0; k < s.length; k++) r[column[k]] -= (sign[k] * (wanted[k] + z[k] * bound[k])) / s[k]
    this.solver.solve(r, allowance, solution)
    for (let k = 0; k < s.length; k++) {
      ds[k] = sign[k] * solution[column[k]] - bound[k]
      dz[k] = (wanted[k] - z[k] * ds[k]) / s[k]
    }
    trial.measure(this.point)
  }
}
