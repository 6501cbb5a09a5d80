/** An iterate of the standard form, and how far it is from a solution. */
import type { Standard } from '../standard.ts'
import { addProduct, addTransposedProduct, dot } from '../vectors.ts'

/** For each bound, s is its slack and z its dual. Both stay positive. A direction has the same shape. */
export interface Point {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly s: Float64Array
  readonly z: Float64Array
}

export interface Residuals {
  /** b − A x */
  readonly primal: Float64Array
  /** limit + s − sign x */
  readonly bound: Float64Array
  /** c − Aᵀ y − Σ sign z */
  readonly dual: Float64Array
  /** The mean of s z. */
  readonly mu: number
}

export function residualsAt({ a, b, c, bounds }: Standard, { x, y, s, z }: Point): Residuals {
  const { column, sign, limit } = bounds
  const [primal, dual, bound] = [b.slice(), c.slice(), new Float64Array(s.length)]
  addProduct(-1, a, x, primal)
  addTransposedProduct(-1, a, y, dual)
  for (let k = 0; k < s.length; k++) {
    bound[k] = limit[k] - sign[k] * x[column[k]] + s[k]
    dual[column[k]] -= sign[k] * z[k]
  }
  return { primal, bound, dual, mu: dot(s, z) / (s.length || 1) }
}
