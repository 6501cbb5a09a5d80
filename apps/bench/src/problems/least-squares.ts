/** Least-squares problems, and the check of a solution that takes no solver's word. */
import type { SparseMatrix, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { adjoint, multiply, norm, sparse } from '@cholla/sparse'
import type { Trial } from '../harness/race.ts'

export interface LeastSquares {
  readonly a: SparseMatrix
  readonly b: Float64Array
}

/** Far above rounding, so that a basic solution of a deficient problem passes too. */
const LARGEST_GRADIENT = 1e-10

/** With b(i) = cos(i), as in the corpus's references. */
export function leastSquaresFor(a: SparseMatrix): LeastSquares {
  const width = widthOf(a.dtype)
  return { a, b: Float64Array.from({ length: width * a.rows }, (_, at) => (at % width ? 0 : Math.cos(at / width + 1))) }
}

/** The differences along the edges of a k × k grid, as in recovering a surface from its slopes. Its rank is k² − 1. */
export function gridGradient(k: number): SparseMatrix {
  const col: number[] = []
  for (let node = 0; node < k * k; node++) {
    if (node % k < k - 1) col.push(node, node + 1)
    if (node < k * k - k) col.push(node, node + k)
  }
  const [row, values] = [col.map((_, at) => at >> 1), col.map((_, at) => (at % 2 ? 1 : -1))]
  return sparse({ rows: col.length / 2, cols: k * k, row, col, values })
}

export function trialOf({ a, b }: LeastSquares, x: Values, rank: number, times: Trial['times']): Trial {
  const residual = multiply(a, x).map((value, i) => value - b[i])
  const check = (): void => {
    const size = norm(a, 'frobenius') || 1
    const gradient = lengthOf(multiply(adjoint(a), residual)) / (size * (size * lengthOf(x) + lengthOf(b)))
    if (!(gradient <= LARGEST_GRADIENT)) throw new Error(`x is no least-squares solution: its error is ${gradient}`)
  }
  return { times, facts: { rank, residual: lengthOf(residual) }, check }
}

function lengthOf(x: Values): number {
  let squares = 0
  for (const value of x) squares += value * value
  return Math.sqrt(squares)
}
