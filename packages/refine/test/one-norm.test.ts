import { dense } from '@cholla/core'
import { ALL_DTYPES, adjointOf, entryAt, errorOf, oneNormOf, productOf, randomDense, tabulate } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { estimateOneNorm } from '../src/index.ts'

/** The product with `a`, written over its argument. */
const timesInPlace = (a) => (x) => {
  const y = productOf(a, dense({ rows: a.cols, cols: 1, data: x, dtype: a.dtype }))
  x.set(tabulate(a.dtype, a.rows, 1, (i) => entryAt(y, i, 0)).data)
  return x
}

const estimateOf = (a) =>
  estimateOneNorm({ dtype: a.dtype, rows: a.rows, apply: timesInPlace(a), applyAdjoint: timesInPlace(adjointOf(a)) })

const anySquare = fc
  .tuple(fc.constantFrom(...ALL_DTYPES), fc.nat(20), fc.nat())
  .map(([dtype, n, seed]) => randomDense(dtype, n, n, seed))

test('the estimate is a lower bound within a factor of 3', () => {
  fc.assert(
    fc.property(anySquare, (a) => {
      expect(estimateOf(a)).toBeLessThanOrEqual(oneNormOf(a) * (1 + 1e-6))
      expect(estimateOf(a)).toBeGreaterThanOrEqual(oneNormOf(a) / 3)
    }),
  )
})

test('one heavy column is found exactly', () => {
  fc.assert(
    fc.property(anySquare, fc.nat(), (a, choice) => {
      const heavy = tabulate(a.dtype, a.rows, a.cols, (i, j) =>
        entryAt(a, i, j).map((part) => (j === choice % a.cols ? 100 * part : part)),
      )
      expect(estimateOf(heavy)).toBeCloseTo(oneNormOf(heavy), 9)
    }),
  )
})

test('a Hermitian operator needs no adjoint, and few products', () => {
  let products = 0
  const apply = (x) => {
    products++
    return x.map((value, i) => value * (i === 70 ? -9 : 1))
  }
  expect(estimateOneNorm({ dtype: 'float64', rows: 100, apply })).toBe(9)
  expect(products).toBeLessThanOrEqual(5)
})

test.each([41, 42, 99])('a heavy pair of columns, 40 and %d, that hides from the first climb is found', (partner) => {
  const v = (i) => Number(i === 40) - Number(i === partner)
  const a = tabulate('float64', 100, 100, (i, j) => [(i === j ? 1 : 0) + 2 ** 30 * v(i) * v(j), 0])
  expect(estimateOf(a)).toBe(oneNormOf(a))
})

test('a product that is not finite gives Infinity, and one of the wrong length is refused', () => {
  const operator = { dtype: 'float64', rows: 3, apply: (x) => x.fill(Number.NaN) }
  expect(estimateOneNorm(operator)).toBe(Number.POSITIVE_INFINITY)
  expect(errorOf(() => estimateOneNorm({ ...operator, apply: (x) => x.slice(1) }))).toMatchObject({
    code: 'INVALID_ARGUMENT',
  })
})

test('an adjoint that is misnamed or no function is refused, and other fields are not', () => {
  const operator = { dtype: 'float64', rows: 3, apply: (x) => x, cols: 3 }
  expect(estimateOneNorm(operator)).toBeCloseTo(1, 14)
  for (const change of [{ applyTranspose: operator.apply }, { adjoint: operator.apply }, { applyAdjoint: true }]) {
    const error = errorOf(() => estimateOneNorm({ ...operator, ...change }))
    expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(/applyAdjoint/) })
  }
})
