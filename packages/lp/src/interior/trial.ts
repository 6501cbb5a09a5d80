/** A direction, and how far it can be followed. */
import type { Point } from './point.ts'

/** A corrector aims at steps this much longer. */
const LONGER = 0.25

/** It pulls each product s z to within this factor of the target. */
const SPREAD = 10

/** A step goes at least this part of the way to the boundary, and at most that. */
export const LEAST_PART = 0.9
const MOST_PART = 0.9999

export class Trial {
  /** The change in each product s z that it aims at. */
  readonly wanted: Float64Array
  /** `d.x`, and then `d.y`. */
  readonly solution: Float64Array
  readonly d: Point
  /** Its longest steps, and the bounds that block them, or −1. */
  primal = 1
  dual = 1
  blocking: readonly [primal: number, dual: number] = [-1, -1]

  constructor({ x, y, s }: Point) {
    this.wanted = s.slice()
    this.solution = new Float64Array(x.length + y.length)
    this.d = { x: this.solution.subarray(0, x.length), y: this.solution.subarray(x.length), s: s.slice(), z: s.slice() }
  }

  measure({ s, z }: Point): void {
    const [i, k] = [firstToBlock(s, this.d.s), firstToBlock(z, this.d.z)]
    this.blocking = [i, k]
    this.primal = i < 0 ? 1 : -s[i] / this.d.s[i]
    this.dual = k < 0 ? 1 : -z[k] / this.d.z[k]
  }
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

export function merit({ primal, dual }: Trial): number {
  return primal + dual + Math.min(primal, dual)
}

export function meanProduct({ s, z }: Point, { d: { s: ds, z: dz }, primal, dual }: Trial): number {
  let sum = 0
  for (let k = 0; k < s.length; k++) sum += (s[k] + primal * ds[k]) * (z[k] + dual * dz[k])
  return Math.max(0, sum / s.length)
}

/** Writes what a trial wants, and more for each product that a longer step would leave far from the target. */
export function centre(centred: Float64Array, { s, z }: Point, trial: Trial, target: number): void {
  const { s: ds, z: dz } = trial.d
  const further = Math.min(1, trial.primal + LONGER)
  const dualFurther = Math.min(1, trial.dual + LONGER)
  centred.set(trial.wanted)
  for (let k = 0; k < s.length; k++) {
    const product = (s[k] + further * ds[k]) * (z[k] + dualFurther * dz[k])
    if (product < target / SPREAD) centred[k] += target / SPREAD - product
    else if (product > SPREAD * target) centred[k] += Math.max(SPREAD * target - product, -SPREAD * target)
  }
}

/** Mehrotra's rule: the bound that blocks a step is left with a product that is a fair part of the mean. */
export function lengthsOf(point: Point, trial: Trial): [primal: number, dual: number] {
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
