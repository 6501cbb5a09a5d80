import { dense } from '@cholla/core'
import { errorOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { denseCholesky } from '../src/index.ts'

const rowsOf = (n: number, shift: number) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? n + shift : -1 / (1 + i + j))))

test('small factors that share a slab agree with the kernels, and stay so while more are made', () => {
  const matrices = Array.from({ length: 100 }, (_, k) => dense(rowsOf(1 + (k % 25), k)))
  const factors = matrices.map((a) => denseCholesky(a))
  for (const [k, a] of matrices.entries()) {
    const expected = denseCholesky(a, { kernels: 'reference', triangle: 'upper' })
    const { data } = expected.lower()
    expect(Math.max(...factors[k].lower().data.map((entry, at) => Math.abs(entry - data[at])))).toBeLessThan(1e-13)
    expect(factors[k].rcond()).toBeCloseTo(expected.rcond(), 12)
  }
})

test.each([
  [[2, 1], 5, 'NOT_SYMMETRIC'],
  [[1, 2], Number.NaN, 'NON_FINITE'],
  [[3, 3], Number.NaN, 'NON_FINITE'],
  [[3, 3], Number.POSITIVE_INFINITY, 'NON_FINITE'],
  [[2, 2], -1, 'NOT_POSITIVE_DEFINITE'],
])('a small matrix with %j set to %d is refused', ([i, j], value, code) => {
  const rows = rowsOf(4, 0)
  rows[i][j] = value
  expect(errorOf(() => denseCholesky(dense(rows))).code).toBe(code)
})

test('an entry that is wrong on one side is found wherever it lies, in a view of any size', () => {
  const size = 270
  const whole = dense(rowsOf(size, 0))
  const place = fc.oneof(fc.nat(12), fc.nat(size - 2))
  const property = fc.property(place, place, fc.nat(9), fc.constantFrom(5, Number.NaN), (i, j, extra, value) => {
    fc.pre(i !== j)
    const n = Math.min(size - 1, Math.max(i, j) + 1 + extra)
    const a = { ...whole, rows: n, cols: n, offset: size + 1, data: whole.data.slice() }
    a.data[a.offset + i + j * size] = value
    expect(errorOf(() => denseCholesky(a)).code).toBe(value === 5 ? 'NOT_SYMMETRIC' : 'NON_FINITE')
  })
  fc.assert(property)
})

test.each([7, 130, 263])('both triangles of order %d give the factor and the norm that one gives', (n) => {
  const a = dense(rowsOf(n, 0))
  a.data[n] *= 1 + Number.EPSILON
  const [both, one] = [denseCholesky(a), denseCholesky(a, { triangle: 'lower' })]
  expect(both.lower().data).toEqual(one.lower().data)
  expect(both.rcond()).toBeCloseTo(one.rcond(), 13)
})
