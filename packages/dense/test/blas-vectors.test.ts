import { dense } from '@cholla/core'
import { ALL_DTYPES, adjointOf, cloneDense, entryAt, oneNormOf, productOf, tabulate } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import * as blas from '../src/blas/index.ts'
import {
  combination,
  expectClose,
  expectConfined,
  guarded,
  mirrored,
  OPERATIONS,
  operated,
  pairOf,
  scalar,
  TRIANGLES,
  triangular,
} from './blas-support.ts'

const single = (z) => tabulate('complex128', 1, 1, () => pairOf(z))
const asColumn = (row) => operated(row, 'transpose')

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const [alpha, beta] = [scalar(dtype, 0.75, -0.5), scalar(dtype, -0.5, 0.25)]

  test.each([0, 1, 37])('level 1 on a column and a row of %i entries', (n) => {
    const [x, y] = [guarded(dtype, n, 1, 1), guarded(dtype, 1, n, 2)]
    expectClose(single(blas.dot(x, y)), productOf(adjointOf(x), asColumn(y)), n, dtype)
    expectClose(single(blas.dot(y, x, { conjugate: false })), productOf(y, x), n, dtype)
    expectClose(single(blas.nrm2(y) ** 2), productOf(y, adjointOf(y)), n, dtype)
    const sum = combination([alpha, x], [1, asColumn(y)])
    expectConfined(y, undefined, () => blas.axpy(x, y, { alpha }))
    expectClose(asColumn(y), sum, 1)
    expectConfined(y, undefined, () => blas.scal(y, { alpha: beta }))
    expectClose(asColumn(y), combination([beta, sum]), 1)
  })

  test('a rotation clears an entry and mixes the rest', () => {
    const [x, y] = [guarded(dtype, 5, 1, 1), guarded(dtype, 1, 5, 2)]
    const { c, s, r } = blas.rotg(scalar(dtype, ...entryAt(x, 0, 0)), scalar(dtype, ...entryAt(y, 0, 0)))
    const [re, im] = pairOf(s)
    const expected = [combination([c, x], [s, asColumn(y)]), combination([{ re: -re, im }, x], [c, asColumn(y)])]
    expectConfined(y, undefined, () => blas.rot(x, y, { c, s }))
    expectClose(x, expected[0], 1)
    expectClose(asColumn(y), expected[1], 1)
    expectClose(blas.subview(x, { rows: 0 }), single(r), 1)
    expectClose(blas.subview(y, { cols: 0 }), single(0), 1)
    expect(c * c + re * re + im * im).toBeCloseTo(1, 14)
  })

  test.each([
    [0, 3],
    [3, 0],
    [1, 1],
    [389, 11],
  ])('gemv and ger on %i × %i', (m, n) => {
    const a = guarded(dtype, m, n, 1)
    for (const operation of OPERATIONS) {
      const op = operated(a, operation)
      const [x, y] = [guarded(dtype, 1, op.cols, 2), guarded(dtype, 1, op.rows, 3)]
      const expected = combination([alpha, productOf(op, asColumn(x))], [beta, asColumn(y)])
      expectConfined(y, undefined, () => blas.gemv(a, x, y, { alpha, beta, operation }))
      expectClose(asColumn(y), expected, op.cols)
    }
    for (const conjugate of [true, false]) {
      const [x, y] = [guarded(dtype, m, 1, 2), guarded(dtype, n, 1, 3)]
      const expected = combination([alpha, productOf(x, operated(y, conjugate ? 'adjoint' : 'transpose'))], [1, a])
      expectConfined(a, undefined, () => blas.ger(x, y, a, { alpha, conjugate }))
      expectClose(a, expected, 1)
    }
  })

  test.each([0, 1, 31, 32, 33, 65])('hemv, symv, her, syr and trsv of order %i', (n) => {
    const x = guarded(dtype, n, 1, 1)
    for (const triangle of TRIANGLES) {
      for (const [mirror, multiply, update, weight] of [
        ['adjoint', blas.hemv, blas.her, -0.5],
        ['transpose', blas.symv, blas.syr, alpha],
      ]) {
        const { full, stored } = mirrored(dtype, n, mirror, triangle)
        const y = guarded(dtype, n, 1, 2)
        const expected = combination([alpha, productOf(full, x)], [beta, y])
        expectConfined(y, undefined, () => multiply(stored, x, y, { alpha, beta, triangle }))
        expectClose(y, expected, n)
        expectConfined(stored, triangle, () => update(x, stored, { alpha: weight, triangle }))
        expectClose(stored, combination([weight, productOf(x, operated(x, mirror))], [1, full]), 1, dtype, triangle)
      }
      for (const [k, operation] of OPERATIONS.entries()) {
        const form = { triangle, operation, unit: (n + k) % 2 === 0 }
        const { full, stored } = triangular(dtype, n, form)
        const solution = cloneDense(x)
        expectConfined(solution, undefined, () => blas.trsv(stored, solution, form))
        expectClose(productOf(operated(full, operation), solution), x, n, dtype)
      }
    }
  })

  test('norms are those of the full matrix', () => {
    const general = guarded(dtype, 7, 4, 1)
    const cases = [[blas.lange, { full: general, stored: general }, {}]]
    for (const triangle of TRIANGLES) {
      cases.push([blas.lanhe, mirrored(dtype, 6, 'adjoint', triangle), { triangle }])
      cases.push([blas.lansy, mirrored(dtype, 6, 'transpose', triangle), { triangle }])
      for (const unit of [true, false]) {
        const { full, stored } = triangular(dtype, 6, { triangle, unit })
        for (const part of [{}, { rows: { start: 0, end: 3 } }, { cols: { start: 0, end: 3 } }]) {
          cases.push([
            blas.lantr,
            { full: blas.subview(full, part), stored: blas.subview(stored, part) },
            { triangle, unit },
          ])
        }
      }
    }
    for (const [routine, { full, stored }, options] of cases) {
      const sizes = Array.from({ length: full.rows * full.cols }, (_, k) =>
        Math.hypot(...entryAt(full, k % full.rows, Math.floor(k / full.rows))),
      )
      const [one, infinity] = [oneNormOf(full), oneNormOf(adjointOf(full))]
      const expected = { one, infinity, frobenius: Math.hypot(...sizes), max: Math.max(...sizes) }
      for (const [norm, value] of Object.entries(expected)) {
        expect(routine(stored, { ...options, norm })).toBeCloseTo(value, 12)
      }
    }
  })
})

test.each([2 ** -1074, 2 ** -540, 2 ** -452, 1, 2 ** 511, 2 ** 1021])(
  'norms and rotations at a scale of %d',
  (scale) => {
    expect(blas.nrm2(Float64Array.of(3 * scale, 0, -4 * scale))).toBe(5 * scale)
    expect(blas.lange(dense([[3 * scale, 4 * scale]]), { norm: 'frobenius' })).toBe(5 * scale)
    expect(blas.rotg(-3 * scale, 4 * scale)).toEqual({ c: 0.6, s: -0.8, r: -5 * scale })
    expect(blas.rotg({ re: 0, im: 3 * scale }, 4 * scale).r).toEqual({ re: 0, im: 5 * scale })
  },
)

test('zeros, NaN and infinity', () => {
  expect(blas.rotg(0, 0)).toEqual({ c: 1, s: 0, r: 0 })
  expect(blas.rotg(0, -2)).toEqual({ c: 0, s: -1, r: 2 })
  expect(blas.nrm2(Float64Array.of(1, Number.POSITIVE_INFINITY))).toBe(Number.POSITIVE_INFINITY)
  for (const norm of ['one', 'infinity', 'frobenius', 'max']) {
    expect(blas.lange(dense([[Number.NaN, 1]]), { norm })).toBeNaN()
  }
})

test('typed arrays are real unless a view or the dtype says otherwise', () => {
  const x = Float32Array.of(1, 2, 3, 4)
  expect(blas.dot(x, x)).toBe(30)
  expect(blas.dot(x, x, { dtype: 'complex64', conjugate: false })).toEqual({ re: -10, im: 28 })
  expect(blas.dot(x, dense([[1, 0]], { dtype: 'complex64' }))).toEqual({ re: 1, im: -2 })
})

test('gemv takes more rows than its kernel does', () => {
  const n = 2 ** 17 + 5
  const data = Float64Array.from({ length: n }, (_, k) => k)
  const [y, sum] = [new Float64Array(n), new Float64Array(1)]
  blas.gemv(dense({ rows: n, cols: 1, data }), Float64Array.of(2), y)
  expect(y.every((value, k) => value === 2 * k)).toBe(true)
  blas.gemv(dense({ rows: 1, cols: n, data }), y, sum)
  expect(sum[0]).toBe(data.reduce((total, k) => total + 2 * k * k, 0))
})
