import { dense } from '@cholla/core'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  differenceOf,
  entryAt,
  errorOf,
  factorRatio,
  lapackTestMatrices,
  oneNormOf,
  productOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  roundoffOf,
  sameBits,
  setEntry,
  tabulate,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { executionFor } from '../src/execution.ts'
import { choleskyDowndate, choleskyInsert, choleskyRemove, choleskyUpdate } from '../src/index.ts'
import { reflectInto } from '../src/modify/reflections.ts'
import { rotateInto } from '../src/modify/rotations.ts'
import { asLower, countNaN, lowerFactorOf, plusMultiple, stored } from './stored-triangle.ts'

const dtypes = fc.constantFrom(...ALL_DTYPES)
const triangles = fc.constantFrom('lower', 'upper')
const gramOf = (x) => productOf(x, adjointOf(x))
const scaled = (a, scale) => ({ ...a, data: a.data.map((value) => value * scale) })

/** The error of `l` as a factor of `a`, in roundings of the larger matrix that it was downdated from. */
function downdateRatio(a, l, larger) {
  return oneNormOf(differenceOf(gramOf(l), a)) / oneNormOf(larger) / (a.rows * roundoffOf(a.dtype))
}

function checkRoundTrip(dtype, n, k, triangle) {
  const a = randomDefinite(dtype, n, n)
  const x = randomDense(dtype, n, k, k, 2)
  const larger = plusMultiple(a, 1, gramOf(x))
  const factor = stored(lowerFactorOf(a), triangle)
  const [guards, before] = [countNaN(factor), cloneDense(x)]
  choleskyUpdate(factor, x, { triangle })
  expect(factorRatio(larger, asLower(factor, triangle))).toBeLessThan(RATIO_LIMIT)
  choleskyDowndate(factor, x, { triangle })
  expect(downdateRatio(a, asLower(factor, triangle), larger)).toBeLessThan(RATIO_LIMIT)
  expect(countNaN(factor)).toBe(guards)
  expect(sameBits(x.data, before.data)).toBe(true)
}

test('a vector updates and downdates a factor', () => {
  const factor = dense([
    [3, 0],
    [0, 1],
  ])
  choleskyUpdate(factor, [4, 0])
  expect([...factor.data]).toEqual([5, 0, 0, 1])
  choleskyDowndate(factor, [3, 0])
  expect(factor.data[0]).toBeCloseTo(4, 14)
})

test('an update and its downdate are accurate, and touch only their triangle', () => {
  fc.assert(fc.property(dtypes, fc.integer({ min: 1, max: 20 }), fc.nat(6), triangles, checkRoundTrip), { numRuns: 40 })
  for (const [k, dtype] of ALL_DTYPES.entries()) checkRoundTrip(dtype, 47 + k, 180, k % 2 ? 'lower' : 'upper')
  checkRoundTrip('float64', 49, 390, 'lower')
})

test.each(ALL_DTYPES)("rotations and reflections are stable on LAPACK's matrix types in %s", (dtype) => {
  const methods = [rotateInto, (l, x, sign) => reflectInto(executionFor(dtype, {}), l, x, sign)]
  for (const n of [15, 16, 17, 33]) {
    for (const { name, a, zeroRow } of lapackTestMatrices(dtype, n)) {
      if (zeroRow !== undefined) continue
      const l = lowerFactorOf(a)
      // X = L P with ‖P‖ < 1 keeps the downdate definite, and comes close to losing that.
      const p = randomDense(dtype, n, 3)
      const shrink = 0.99 / Math.hypot(...p.data)
      const x = plusMultiple(scaled(p, 0), shrink, productOf(l, p))
      for (const [method, sign] of methods.flatMap((method) => [
        [method, 1],
        [method, -1],
      ])) {
        const changed = cloneDense(l)
        method(changed, cloneDense(x), sign)
        expect(factorRatio(plusMultiple(a, sign, gramOf(x)), changed), name).toBeLessThan(RATIO_LIMIT)
      }
    }
  }
})

test.each(ALL_DTYPES)('a downdate that loses definiteness names the pivot and changes nothing in %s', (dtype) => {
  for (const [k, triangle] of [
    [1, 'lower'],
    [3, 'upper'],
    [140, 'lower'],
    [140, 'upper'],
  ]) {
    const factor = stored(lowerFactorOf(randomDefinite(dtype, 60)), triangle)
    const before = cloneDense(factor)
    const x = scaled(randomDense(dtype, 60, k), 0.01)
    setEntry(x, 59, 0, [50, 0])
    setEntry(x, 52, k - 1, [50, 0])
    const error = errorOf(() => choleskyDowndate(factor, x, { triangle }))
    expect(error).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: 52 })
    expect(sameBits(factor.data, before.data)).toBe(true)
  }
})

test('a row and column can be removed and put back at any place', () => {
  fc.assert(
    fc.property(dtypes, fc.integer({ min: 1, max: 14 }), fc.nat(), triangles, (dtype, n, place, triangle) => {
      const index = place % n
      const a = randomDefinite(dtype, n, n)
      const skip = (i) => (i < index ? i : i + 1)
      const smaller = tabulate(dtype, n - 1, n - 1, (i, j) => entryAt(a, skip(i), skip(j)))
      const factor = stored(lowerFactorOf(a), triangle)
      const before = cloneDense(factor)
      const shrunk = choleskyRemove(factor, index, { triangle })
      const lower = (result) => (triangle === 'lower' ? result : adjointOf(result))
      expect(factorRatio(smaller, lower(shrunk))).toBeLessThan(RATIO_LIMIT)
      expect(sameBits(factor.data, before.data)).toBe(true)
      const column = tabulate(dtype, n, 1, (i) => entryAt(a, i, index), 1)
      const grown = choleskyInsert(stored(lower(shrunk), triangle), index, column, { triangle })
      expect(factorRatio(a, lower(grown))).toBeLessThan(RATIO_LIMIT)
    }),
  )
})

test('bad input is refused by name, and the factor stays as it was', () => {
  const factor = dense([
    [1, 0],
    [0, 1],
  ])
  const complex = dense([[1]], { dtype: 'complex128' })
  const refusals = [
    [() => choleskyUpdate(factor, [1]), { code: 'INVALID_ARGUMENT' }],
    [() => choleskyUpdate(factor, [1, 1], { triangle: 'both' }), { code: 'INVALID_ARGUMENT' }],
    [() => choleskyUpdate(dense([[-1]]), [1]), { code: 'INVALID_ARGUMENT' }],
    [() => choleskyUpdate(factor, [1, 1e200]), { code: 'NON_FINITE' }],
    [() => choleskyDowndate(factor, [0.5, Number.NaN]), { code: 'NON_FINITE' }],
    [() => choleskyDowndate(factor, [0, 1]), { code: 'NOT_POSITIVE_DEFINITE', index: 1 }],
    [() => choleskyRemove(factor, 2), { code: 'INVALID_ARGUMENT' }],
    [() => choleskyInsert(factor, 0.5, [1, 0, 0]), { code: 'INVALID_ARGUMENT' }],
    [() => choleskyInsert(factor, 0, [-1, 0, 0]), { code: 'NOT_POSITIVE_DEFINITE', index: 0 }],
    [() => choleskyInsert(factor, 1, [2, 1, 0]), { code: 'NOT_POSITIVE_DEFINITE', index: 1 }],
    [() => choleskyInsert(factor, 1, [0, 1, 2]), { code: 'NOT_POSITIVE_DEFINITE', index: 2 }],
    [() => choleskyInsert(complex, 1, [0, 0, 1, 1]), { code: 'NOT_SYMMETRIC' }],
  ]
  for (const [action, expected] of refusals) expect(errorOf(action)).toMatchObject(expected)
  expect([...factor.data]).toEqual([1, 0, 0, 1])
})
