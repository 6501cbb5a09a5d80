import { denseQr } from '@cholla/dense'
import { norm } from '@cholla/sparse'
import {
  adjointOf,
  differenceOf,
  entryAt,
  randomDense,
  randomSparse,
  roundoffOf,
  seededRandom,
  sparseOf,
  storedEntries,
  tabulate,
  toDense,
} from '@cholla/testing'
import { expect } from 'vitest'

export function distance(x, y): number {
  return norm(differenceOf(x, y), 'frobenius') / (norm(y, 'frobenius') || 1)
}

/** Some columns are replaced by combinations of two others. Whole numbers keep the dependencies exact. */
export function deficient(dtype, rows: number, cols: number, perColumn: number, dependent: number, seed = 1) {
  const random = seededRandom(seed + 1)
  const pick = () => Math.floor(random() * cols)
  const columns = Array.from({ length: cols }, () => [])
  for (const [i, j, value] of storedEntries(randomSparse(dtype, rows, cols, perColumn, seed)))
    columns[j].push([i, value.map((part) => Math.round(4 * part))])
  for (let k = 0; k < dependent && cols > 0; k++) columns[pick()] = [...columns[pick()], ...columns[pick()]]
  const entries = columns.flatMap((column, j) => column.map(([i, value]) => [i, j, value]))
  return sparseOf(dtype, rows, cols, entries)
}

/** Qᴴ A(:, p) is R, which is upper triangular, and Q undoes Qᴴ. */
export function expectFactors(a, factor, tolerance = 30 * roundoffOf(a.dtype) * Math.max(a.rows, a.cols)): void {
  const [full, p, r] = [toDense(a), factor.permutation, factor.upper()]
  expect([r.rows, r.cols]).toEqual([Math.min(a.rows, a.cols), a.cols])
  expect(storedEntries(r).filter(([i, j]) => i > j)).toEqual([])
  const permuted = tabulate(a.dtype, a.rows, a.cols, (i, j) => entryAt(full, i, p[j]))
  const padded = toDense({ ...r, rows: a.rows })
  expect(distance(factor.multiplyQ(permuted, { operation: 'adjoint' }), padded)).toBeLessThanOrEqual(tolerance)
  expect(distance(factor.multiplyQ(padded), permuted)).toBeLessThanOrEqual(tolerance)
}

/** The rank, and the solutions with A and with Aᴴ, are those of the dense QR. */
export function expectLikeDense(a, factor, tolerance: number, options = {}): void {
  const full = toDense(a)
  const [dense, adjoint] = [denseQr(full, options), denseQr(adjointOf(full), options)]
  expect(factor.rank).toBe(dense.rank)
  for (const cols of [1, 3]) {
    const [b, c] = [randomDense(a.dtype, a.rows, cols, 5), randomDense(a.dtype, a.cols, cols, 6)]
    expect(distance(factor.solve(b), dense.solve(b))).toBeLessThan(tolerance)
    expect(distance(factor.solve(c, { operation: 'adjoint' }), adjoint.solve(c))).toBeLessThan(tolerance)
  }
}
