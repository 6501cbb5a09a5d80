/** An iterate of the standard form, and how far it is from a solution. */
import type { Standard } from '../standard/form.ts'
import { addBothProducts, dot } from '../vectors.ts'

/** For each bound, s is its slack and z its dual. Both stay positive. A direction has the same shape. */
export interface Point {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly s: Float64Array
  readonly z: Float64Array
}

export class Residuals {
  /** b − A x */
  readonly primal: Float64Array
  /** limit + s − sign x */
  readonly bound: Float64Array
  /** c − Aᵀ y − Σ sign z */
  readonly dual: Float64Array
  /** The mean of s z. */
  mu = 0

  constructor(private readonly problem: Standard) {
    this.primal = problem.b.slice()
    this.bound = problem.bounds.limit.slice()
    this.dual = problem.c.slice()
  }

  moveTo({ x, y, s, z }: Point): void {
    const { a, b, c, bounds } = this.problem
    const { column, sign, limit } = bounds
    const { primal, dual, bound } = this
    primal.set(b)
    dual.set(c)
    addBothProducts(-1, a, x, y, dual, primal)
    for (let k = 0; k < s.length; k++) {
      bound[k] = limit[k] - sign[k] * x[column[k]] + s[k]
      dual[column[k]] -= sign[k] * z[k]
    }
    this.mu = dot(s, z) / (s.length || 1)
  }
}
