import { dense } from '@cholla/core'
import { errorOf, tabulate } from '@cholla/testing'
import { expect, test } from 'vitest'
import { denseCholesky, denseLdl, denseLu, denseQr, pivotedCholesky, potrf, potrs } from '../src/index.ts'

const small = () => dense({ rows: 2, cols: 2, data: [4, 2, 2, 5] })

test.each([denseCholesky, denseLdl, denseLu, denseQr, pivotedCholesky])(
  '%o hands out a copy of its permutation',
  (factorize) => {
    const factor = factorize(small())
    factor.permutation.reverse()
    const [x, y] = factor.solve([8, 12])
    expect(x).toBeCloseTo(1, 12)
    expect(y).toBeCloseTo(2, 12)
  },
)

test('a huge solution does not excuse a right-hand side outside the range', () => {
  const n = 400
  const path = tabulate('float32', n, n, (i, j) => [i === j ? (i % (n - 1) ? 2 : 1) : -(Math.abs(i - j) === 1), 0])
  const graded = tabulate('float64', 3, 3, (i, j) => [i === j ? [1, 1e-15, 0][i] : 0, 0])
  for (const a of [path, graded]) {
    expect(errorOf(() => pivotedCholesky(a).solve(Array(a.rows).fill(1)))).toMatchObject({ code: 'SINGULAR' })
  }
})

test('potrs takes a typed array', () => {
  const [a, b] = [small(), Float64Array.of(8, 12)]
  potrf(a)
  potrs(a, b)
  expect([...b]).toEqual([1, 2])
})

test('a failed downdate says that the factor is unchanged', () => {
  expect(() => denseCholesky(small()).downdate([0, 3])).toThrow(/factor is as it was/)
})
