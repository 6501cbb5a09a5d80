/** Mehrotra's starting point: the least-squares solutions of both problems, moved inside the bounds. */
import type { DirectionSolver } from '../direction/solver.ts'
import type { Standard } from '../standard/form.ts'
import { addMultiple, dot, largest, sumsOf } from '../vectors.ts'
import type { Point } from './point.ts'

/** The two solves need few digits. */
const ACCURACY = 1e-3

export function startingPoint({ a, b, c, bounds }: Standard, solver: DirectionSolver): Point {
  const { column, sign, limit } = bounds
  const { rows: m, cols: n } = a
  solver.factor(new Float64Array(n).fill(1))
  const solve = (r: Float64Array): Float64Array => {
    const allowed = ACCURACY * (largest(r) || 1)
    return solver.solve(r, { primal: allowed, dual: allowed }, new Float64Array(n + m))
  }

  const [x, boundCount] = [new Float64Array(n), new Uint8Array(n)]
  column.forEach((j, k) => {
    boundCount[j]++
    if (limit[k] > 0) x[j] = sign[k] * limit[k]
  })
  const r = new Float64Array(n + m)
  r.set(b, n)
  addMultiple(-1, sumsOf(a, x, false).values, r.subarray(n))
  addMultiple(1, solve(r).subarray(0, n), x)
  r.fill(0).set(c)
  // Its first block is Aᵀ y − c.
  const dual = solve(r)
  const s = limit.map((bound, k) => sign[k] * x[column[k]] - bound)
  const z = limit.map((_, k) => (-sign[k] * dual[column[k]]) / boundCount[column[k]])

  makePositive(s, 1 + largest(x))
  makePositive(z, 1 + largest(c))
  const [product, sumOfS, sumOfZ] = [dot(s, z), sumOf(s), sumOf(z)]
  for (let k = 0; k < s.length; k++) {
    s[k] += (0.5 * product) / sumOfZ
    z[k] += (0.5 * product) / sumOfS
  }
  return { x, y: dual.slice(n), s, z }
}

function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0)
}

/** Even numbers that are all zero get a small part of `size`. */
function makePositive(values: Float64Array, size: number): void {
  const shift = -1.5 * values.reduce((least, value) => Math.min(least, value), 0) + ACCURACY * size
  for (let k = 0; k < values.length; k++) values[k] += shift
}
