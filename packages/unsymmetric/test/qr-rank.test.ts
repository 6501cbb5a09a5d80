import { multiply, norm } from '@cholla/sparse'
import { randomDense, seededRandom, sparseOf, storedEntries } from '@cholla/testing'
import { expect, test } from 'vitest'
import { sparseQr } from '../src/index.ts'
import { DTYPES } from './matrices.ts'
import { deficient, distance, expectFactors, expectLikeDense } from './qr-checks.ts'

/** Blocks with 1 on the diagonal and −`ratio` above it. Each has a singular value near ratio⁻ⁿ, and no small pivot. */
function bidiagonal(dtype, orders: number[], ratio: number) {
  const entries = []
  let n = 0
  for (const order of orders) {
    for (let k = 0; k < order; k++, n++) entries.push([n, n, [1, 0]], ...(k > 0 ? [[n - 1, n, [-ratio, 0]]] : []))
  }
  return sparseOf(dtype, n, n, entries)
}

test.each(DTYPES)('%s: dependencies that leave no small pivot are found', (dtype) => {
  const a = bidiagonal(dtype, [30, 5, 45, 35], 4)
  const factor = sparseQr(a, { ordering: 'natural' })
  expect([factor.rank, factor.isRankDoubtful]).toEqual([a.cols - 3, false])
  expectFactors(a, factor)
  expectLikeDense(a, factor, dtype === 'float32' || dtype === 'complex64' ? 1e-3 : 1e-11)
})

test('so are one whose inverse overflows, and more than the first search has room for', () => {
  expect(sparseQr(bidiagonal('float64', [3000], 2), { ordering: 'natural' }).rank).toBe(2999)
  const a = bidiagonal('float64', new Array(20).fill(9), 1000)
  const factor = sparseQr(a, { ordering: 'natural' })
  expect(factor.rank).toBe(160)
  expectLikeDense(a, factor, 1e-11)
})

test('a further column that makes up for a nearly singular triangle keeps the rank full', () => {
  const square = bidiagonal('float64', [80], 2)
  const a = sparseOf('float64', 80, 81, [...storedEntries(square), [79, 80, [-2, 0]]])
  const factor = sparseQr(a, { ordering: 'natural' })
  expect(factor.rank).toBe(80)
  expect(factor.rcond()).toBeGreaterThan(0.1)
  expectLikeDense(a, factor, 1e-13)
})

test('a singular value within the tolerance that no column shows leaves the rank in doubt', () => {
  const n = 400
  const path = Array.from({ length: 2 * n - 2 }, (_, k) => [k >> 1, (k + 1) >> 1, [k % 2 ? -1 : 1, 0]])
  const a = sparseOf('float64', n, n, [...path, [n - 1, 0, [1e-7, 0]]])
  const [doubtful, clear] = [sparseQr(a, { rankTolerance: 1e-8 }), sparseQr(a)]
  expect([doubtful.rank, doubtful.isRankDoubtful, clear.rank, clear.isRankDoubtful]).toEqual([n, true, n, false])
})

test.each([
  ['tall', 300, 260, 120],
  ['wide', 90, 400, 0],
  ['wide and deficient', 150, 300, 400],
])('many dependent columns: %s', (_, rows, cols, dependent) => {
  const a = deficient('complex128', rows, cols, 3, dependent)
  const factor = sparseQr(a)
  expect(cols - factor.rank).toBeGreaterThan(64)
  expectLikeDense(a, factor, 1e-9)
})

test('an intercept beside two full sets of indicators stays sparse, and gives the shortest coefficients', () => {
  const [rows, groups, random] = [12_000, 3000, seededRandom(1)]
  const entries = Array.from({ length: rows }, (_, i) =>
    [0, 1 + Math.floor(5 * random()), 6 + (i % groups)].map((j) => [i, j, [1, 0]]),
  )
  const a = sparseOf('float64', rows, 6 + groups, entries.flat())
  const factor = sparseQr(a)
  expect(factor.rank).toBe(a.cols - 2)
  expect(factor.stats.nnz).toBeLessThan(100 * rows)
  const b = multiply(a, randomDense('float64', a.cols, 1))
  const x = factor.solve(b)
  expect(distance(multiply(a, x), b)).toBeLessThan(1e-12)
  const sum = (first: number, end: number) => x.data.subarray(first, end).reduce((total, value) => total + value)
  for (const total of [sum(1, 6), sum(6, a.cols)])
    expect(Math.abs(total - x.data[0])).toBeLessThan(1e-12 * norm(x, 'one'))
})

test('empty columns get zeros, and come last', () => {
  const a = sparseOf('float64', 3, 4, [
    [0, 1, [2, 0]],
    [2, 3, [4, 0]],
    [1, 2, [0, 0]],
  ])
  const factor = sparseQr(a, { ordering: 'natural' })
  expect([factor.rank, ...factor.permutation]).toEqual([2, 1, 3, 0, 2])
  expect(factor.solve([2, 5, 8])).toEqual(Float64Array.of(0, 1, 0, 2))
})
