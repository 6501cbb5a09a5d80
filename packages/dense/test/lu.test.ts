import {
  ALL_DTYPES,
  adjointOf,
  differenceOf,
  entryAt,
  errorOf,
  lapackTestMatrices,
  oneNormOf,
  productOf,
  RATIO_LIMIT,
  randomDense,
  repeatUntilShared,
  roundoffOf,
  sameBits,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { denseLu } from '../src/lu/index.ts'

const fromRows = (rows, dtype = 'float64') => tabulate(dtype, rows.length, rows.length, (i, j) => [rows[i][j], 0])

function expectFactored(a, factor = denseLu(a)) {
  const { dtype, rows: n } = a
  const permuted = tabulate(dtype, n, n, (i, j) => entryAt(a, factor.permutation[i], j))
  const error = oneNormOf(differenceOf(productOf(factor.lower(), factor.upper()), permuted))
  expect(error && error / oneNormOf(a) / (n * roundoffOf(dtype))).toBeLessThan(RATIO_LIMIT)
  expect(factor.lower().data.every((value) => Math.abs(value) <= Math.SQRT2)).toBe(true)
  const forms = { none: a, transpose: tabulate(dtype, n, n, (i, j) => entryAt(a, j, i)), adjoint: adjointOf(a) }
  for (const [operation, form] of Object.entries(forms)) {
    const b = productOf(form, randomDense(dtype, n, 2, 7))
    const rounded = tabulate(dtype, n, 2, (i, j) => entryAt(b, i, j), 1)
    expect(solveRatio(form, factor.solve(rounded, { operation }), rounded)).toBeLessThan(RATIO_LIMIT)
  }
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  test.each([0, 1, 2, 31, 32, 33, 65])('order %d is factored and solved, and A stays as it was', (n) => {
    const a = randomDense(dtype, n, n, n, 3)
    const before = a.data.slice()
    expectFactored(a)
    expect(sameBits(a.data, before)).toBe(true)
  })

  test("LAPACK's types, with their rows turned round", () => {
    for (const { a, zeroRow } of lapackTestMatrices(dtype, 40)) {
      const turned = tabulate(dtype, 40, 40, (i, j) => entryAt(a, (i + 7) % 40, j))
      if (zeroRow === undefined) expectFactored(turned)
      else expect(errorOf(() => denseLu(turned))).toMatchObject({ code: 'SINGULAR', index: zeroRow })
    }
  })

  test('rcond is near the true one', () => {
    const a = randomDense(dtype, 40, 40)
    const factor = denseLu(a)
    const inverse = factor.solve(tabulate(dtype, 40, 40, (i, j) => [Number(i === j), 0]))
    const ratio = factor.rcond() * oneNormOf(a) * oneNormOf(inverse)
    expect(ratio).toBeGreaterThan(0.99)
    expect(ratio).toBeLessThan(3)
  })
})

test('the same bits on any number of threads, past the size of a kernel', () => {
  const [a, b] = [randomDense('float32', 801, 801), randomDense('float32', 801, 1)]
  const alone = denseLu(a, { threads: 1 })
  expect(solveRatio(a, alone.solve(b), b)).toBeLessThan(RATIO_LIMIT)
  const work = () => {
    const shared = denseLu(a, { threads: 3 })
    expect(sameBits(shared.solve(b).data, alone.solve(b).data)).toBe(true)
    return shared.stats.threads
  }
  repeatUntilShared(work, 3, 1)
  expect(alone.stats.nnz).toBe(801 * 801)
})

test('the determinant has its sign, its phase, and any size', () => {
  const scaled = (scale) => tabulate('float64', 2, 2, (i, j) => [scale * (1 + 2 * i + j), 0])
  for (const power of [0, 307, -307]) {
    const expected = { mantissa: expect.closeTo(-2, 12), exponent: 2 * power }
    expect(denseLu(scaled(10 ** power)).determinant()).toEqual(expected)
  }
  const complex = tabulate('complex64', 2, 2, (i, j) => (i === j ? [0, 0] : [3 + i, 4]))
  const mantissa = { re: expect.closeTo(0.4, 6), im: expect.closeTo(-2.8, 6) }
  expect(denseLu(complex).determinant()).toEqual({ mantissa, exponent: 1 })
})

test('a failed refactor leaves a factor that refuses use until one succeeds', () => {
  const factor = denseLu(randomDense('float64', 2, 2))
  for (const [code, bad] of [
    ['SINGULAR', tabulate('float64', 2, 2, (i, j) => [(i + 1) * (j + 1), 0])],
    ['NON_FINITE', tabulate('float64', 2, 2, (i) => [1 / i, 0])],
    ['PATTERN_MISMATCH', fromRows([[1]])],
    ['INVALID_ARGUMENT', randomDense('float32', 2, 2)],
  ]) {
    expect(errorOf(() => factor.refactor(bad))).toMatchObject({ code })
    for (const use of ['solve', 'rcond', 'determinant', 'lower', 'upper']) {
      expect(errorOf(() => factor[use]([1, 1]))).toMatchObject({ code })
    }
  }
  const next = randomDense('float64', 2, 2, 5)
  factor.refactor(next)
  expectFactored(next, factor)
})

test('growth that overflows is an error', () => {
  const worst = tabulate('float32', 140, 140, (i, j) => [i === j || j === 139 ? 1 : -Number(i > j), 0])
  expect(errorOf(() => denseLu(worst))).toMatchObject({ code: 'NON_FINITE', message: expect.stringMatching(/Use qr/) })
})
