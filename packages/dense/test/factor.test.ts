import { dense } from '@cholla/core'
import {
  ALL_DTYPES,
  entryAt,
  errorOf,
  factorRatio,
  oneNormOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  repeatUntilShared,
  sameBits,
  setEntry,
  solveRatio,
  tabulate,
  triangleOf,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { denseCholesky } from '../src/index.ts'

const dtypes = fc.constantFrom(...ALL_DTYPES)

test('either triangle gives the factor of the whole matrix', () => {
  fc.assert(
    fc.property(dtypes, fc.nat(40), fc.constantFrom('lower', 'upper'), (dtype, n, triangle) => {
      const a = randomDefinite(dtype, n, n, 2)
      const l = denseCholesky(a).lower()
      expect(factorRatio(a, l)).toBeLessThan(RATIO_LIMIT)
      expect(denseCholesky(triangleOf(a, triangle), { triangle }).lower()).toEqual(l)
    }),
    { numRuns: 40 },
  )
})

test('rcond is within a small factor of the true value, at any scale', () => {
  fc.assert(
    fc.property(dtypes, fc.integer({ min: 1, max: 30 }), fc.constantFrom(1e-30, 1, 1e30), (dtype, n, scale) => {
      const a = randomDefinite(dtype, n, n)
      const inverse = denseCholesky(a).solve(tabulate(dtype, n, n, (i, j) => [i === j ? 1 : 0, 0]))
      const scaled = { ...a, data: a.data.map((value) => value * scale) }
      const ratio = denseCholesky(scaled).rcond() * oneNormOf(a) * oneNormOf(inverse)
      expect(ratio).toBeGreaterThan(0.999)
      expect(ratio).toBeLessThan(4)
    }),
  )
})

test('logDet of min(i, j) + 1, scaled by 4, is n log 4', () => {
  const a = tabulate('float64', 500, 500, (i, j) => [4 * (Math.min(i, j) + 1), 0])
  expect(denseCholesky(a).logDet()).toBeCloseTo(500 * Math.log(4), 9)
})

test.each(ALL_DTYPES)('%s has the same bits on one to four threads', (dtype) => {
  // Complex tiles take four times as long, so fewer of them keep the threads busy.
  const n = dtype.startsWith('float') ? 800 : 520
  const a = randomDefinite(dtype, n)
  const expected = denseCholesky(a, { threads: 1 })
  const b = randomDense(dtype, n, 2)
  expect(solveRatio(a, expected.solve(b), b)).toBeLessThan(RATIO_LIMIT)
  const { data } = expected.lower()
  for (const threads of [2, 3, 4]) {
    const factor = denseCholesky(a, { threads, triangle: 'lower' })
    const refactor = () => {
      factor.refactor(a)
      expect(sameBits(factor.lower().data, data)).toBe(true)
      return factor.stats.threads
    }
    repeatUntilShared(refactor, threads, 3)
  }
})

test('the first of several bad pivots is reported, and the factor recovers', () => {
  const good = randomDefinite('float64', 700)
  const bad = randomDefinite('float64', 700)
  for (const k of [300, 301, 650]) setEntry(bad, k, k, [0, 0])
  const factor = denseCholesky(good, { threads: 3 })
  const logDet = factor.logDet()
  expect(errorOf(() => factor.refactor(bad))).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: 300 })
  for (const use of [
    () => factor.solve(new Float64Array(700)),
    () => factor.lower(),
    () => factor.logDet(),
    () => factor.rcond(),
  ]) {
    expect(use).toThrow(/last refactor failed/)
  }
  factor.refactor(good)
  expect(factor.logDet()).toBe(logDet)
})

test('one spoiled entry anywhere is found', () => {
  const spoilers = fc.constantFrom([Number.NaN, 'NON_FINITE'], [-Infinity, 'NON_FINITE'], [1e-3, 'NOT_SYMMETRIC'])
  fc.assert(
    fc.property(dtypes, fc.nat(69), fc.nat(69), spoilers, (dtype, i, j, [change, code]) => {
      fc.pre(i !== j)
      const a = randomDefinite(dtype, 70)
      const [re, im] = entryAt(a, i, j)
      setEntry(a, i, j, dtype.startsWith('complex') && i % 2 ? [re, im + change] : [re + change, im])
      expect(errorOf(() => denseCholesky(a))).toMatchObject({ code })
    }),
  )
})

test('asymmetry at the level of rounding is accepted', () => {
  const a = dense([
    [4, 0.1 + 0.2],
    [0.3, 4],
  ])
  expect(denseCholesky(a).logDet()).toBeCloseTo(Math.log(15.91), 12)
})

test('a solution that overflows is an error', () => {
  expect(errorOf(() => denseCholesky(dense([[1e-300]])).solve([1e300]))).toMatchObject({ code: 'NON_FINITE' })
})
