/** One step: Mehrotra's predictor and corrector, and then Gondzio's centrality correctors, all on one factor. */
import type { Allowance, DirectionSolver } from '../direction/solver.ts'
import type { Standard } from '../standard.ts'
import { addMultiple, largest } from '../vectors.ts'
import type { Point, Residuals } from './point.ts'

/** A corrector aims at steps this much longer, and is kept if it gains `ENOUGH`. */
const LONGER = 0.25
const ENOUGH = 0.01

/** It pulls each product s z to within this factor of the target. */
const SPREAD = 10

/** A step goes at least this part of the way to the boundary, and at most that. */
const LEAST_PART = 0.9
const MOST_PART = 0.9999

export interface Step {
  readonly primalStep: number
  readonly dualStep: number
  readonly correctors: number
}

export interface Situation {
  readonly problem: Standard
  readonly point: Point
  readonly residuals: Residuals
  /** Factored for this point. */
  readonly solver: DirectionSolver
  readonly allowance: Allowance
}

/** A direction with its longest steps, and the bounds that block them, or −1. */
interface Trial {
  readonly d: Point
  readonly primal: number
  readonly dual: number
  readonly blocking: readonly [primal: number, dual: number]
}

/** Moves the point. `reach` is the largest entry of the whole direction in x. */
export function takeStep(situation: Situation, mostCorrectors: number): Step & { reach: number } {
  const { point, residuals } = situation
  const { s, z } = point
  let wanted: Float64Array = new Float64Array(s.length)
  for (let k = 0; k < s.length; k++) wanted[k] = -s[k] * z[k]
  const affine = directionFor(situation, wanted)
  const target = residuals.mu > 0 ? residuals.mu * Math.min(1, meanProduct(point, affine) / residuals.mu) ** 3 : 0
  for (let k = 0; k < s.length; k++) wanted[k] += target - affine.d.s[k] * affine.d.z[k]
  let best = directionFor(situation, wanted)
  let correctors = 0
  for (; correctors < mostCorrectors && Math.min(best.primal, best.dual) < LEAST_PART; correctors++) {
    const centred = withCentring(wanted, point, best, target)
    const trial = directionFor(situation, centred)
    if (!(merit(trial) > merit(best) + ENOUGH)) break
    ;[best, wanted] = [trial, centred]
  }

  const [primalStep, dualStep] = lengthsOf(point, best)
  addMultiple(primalStep, best.d.x, point.x)
  addMultiple(primalStep, best.d.s, s)
  addMultiple(dualStep, best.d.y, point.y)
  addMultiple(dualStep, best.d.z, z)
  return { primalStep, dualStep, correctors, reach: largest(best.d.x) }
}

/** The direction that ends the residuals, and has z ds + s dz = `wanted`. */
function directionFor({ problem, point, residuals, solver, allowance }: Situation, wanted: Float64Array): Trial {
  const { column, sign } = problem.bounds
  const { s, z } = point
  const { bound } = residuals
  const n = point.x.length
  const r = new Float64Array(n + point.y.length)
  r.set(residuals.dual)
  r.set(residuals.primal, n)
  for (let k = 0; k < s.length; k++) r[column[k]] -= (sign[k] * (wanted[k] + z[k] * bound[k])) / s[k]
  const solution = solver.solve(r, allowance)
  const d = {
    x: solution.subarray(0, n),
    y: solution.subarray(n),
    s: new Float64Array(s.length),
    z: new Float64Array(s.length),
  }
  for (let k = 0; k < s.length; k++) {
    d.s[k] = sign[k] * solution[column[k]] - bound[k]
    d.z[k] = (wanted[k] - z[k] * d.s[k]) / s[k]
  }
  const blocking = [firstToBlock(s, d.s), firstToBlock(z, d.z)] as const
  const [primal, dual] = blocking.map((k, side) => (k < 0 ? 1 : side === 0 ? -s[k] / d.s[k] : -z[k] / d.z[k]))
  return { d, primal, dual, blocking }
}

/** Which of the positive `values` reaches zero first within a full step. */
function firstToBlock(values: Float64Array, changes: Float64Array): number {
  let first = -1
  for (let k = 0, step = 1; k < values.length; k++) {
    if (values[k] + step * changes[k] > 0) continue
    step = -values[k] / changes[k]
    first = k
  }
  return first
}

function merit({ primal, dual }: Trial): number {
  return primal + dual + Math.min(primal, dual)
}

function meanProduct({ s, z }: Point, { d, primal, dual }: Trial): number {
  let sum = 0
  for (let k = 0; k < s.length; k++) sum += (s[k] + primal * d.s[k]) * (z[k] + dual * d.z[k])
  return Math.max(0, sum / s.length)
}

function withCentring(wanted: Float64Array, { s, z }: Point, { d, primal, dual }: Trial, target: number): Float64Array {
  const [further, dualFurther] = [Math.min(1, primal + LONGER), Math.min(1, dual + LONGER)]
  const centred = wanted.slice()
  for (let k = 0; k < s.length; k++) {
    const product = (s[k] + further * d.s[k]) * (z[k] + dualFurther * d.z[k])
    if (product < target / SPREAD) centred[k] += target / SPREAD - product
    else if (product > SPREAD * target) centred[k] += Math.max(SPREAD * target - product, -SPREAD * target)
  }
  return centred
}

/** Mehrotra's rule: the bound that blocks a step is left with a product that is a fair part of the mean. */
function lengthsOf(point: Point, trial: Trial): [primal: number, dual: number] {
  const { s, z } = point
  const { d, primal, dual, blocking } = trial
  const floor = (1 - LEAST_PART) * meanProduct(point, trial)
  const partOf = (value: number, partner: number): number => {
    const part = 1 - floor / (value * partner)
    return part > LEAST_PART && partner > 0 ? Math.min(part, MOST_PART) : LEAST_PART
  }
  const [i, k] = blocking
  return [
    i < 0 ? 1 : primal * partOf(s[i], z[i] + dual * d.z[i]),
    k < 0 ? 1 : dual * partOf(z[k], s[k] + primal * d.s[k]),
  ]
}
