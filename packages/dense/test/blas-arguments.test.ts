import { dense } from '@cholla/core'
import { cloneDense, errorOf, productOf, randomDense, sameBits } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as blas from '../src/blas/index.ts'
import { overlaps } from '../src/blas/overlap.ts'
import { expectClose, expectConfined } from './blas-support.ts'

const { subview } = blas

test('views overlap exactly when they share a cell', () => {
  const whole = new Float64Array(200)
  const views = fc.array(fc.nat(5), { minLength: 5, maxLength: 5 }).map(([rows, cols, gap, offset, start]) => {
    const ld = Math.max(1, rows + gap)
    const cells = Array.from({ length: rows * cols }, (_, k) => start + offset + (k % rows) + ld * Math.floor(k / rows))
    return { dtype: 'float64', rows, cols, ld, offset, data: whole.subarray(start), cells }
  })
  const agrees = (a, b) => overlaps(a, b) === a.cells.some((cell) => b.cells.includes(cell))
  fc.assert(fc.property(views, views, agrees), { numRuns: 1000 })
})

test('blocks of one array work together', () => {
  const a = randomDense('complex128', 8, 8)
  const [left, top, corner] = [
    subview(a, { rows: { start: 3, end: 8 }, cols: { start: 0, end: 3 } }),
    subview(a, { rows: { start: 0, end: 3 }, cols: { start: 3, end: 8 } }),
    subview(a, { rows: { start: 3, end: 8 }, cols: { start: 3, end: 8 } }),
  ]
  const expected = productOf(left, top)
  expectConfined(corner, undefined, () => blas.gemm(left, top, corner))
  expectClose(corner, expected, 3)
})

test('an input that the output overlaps counts as it was', () => {
  const original = randomDense('float64', 390, 390)
  const shifted = (a, [start, end]) => subview(a, { rows: { start, end }, cols: 0 })
  for (const call of [
    (a, c) => blas.gemm(a, a, c),
    (a, c) => blas.herk(a, c, { beta: 1 }),
    (a, c) => blas.trmm(a, c, { alpha: 2 }),
    (a, c) => blas.symv(a, subview(a, { rows: 1 }), subview(c, { cols: 0 })),
    (a, c) => blas.ger(subview(a, { cols: 0 }), subview(a, { rows: 0 }), c),
    (a, c) => blas.axpy(shifted(a, [0, 9]), shifted(c, [1, 10])),
  ]) {
    const [apart, together] = [cloneDense(original), cloneDense(original)]
    call(original, apart)
    call({ ...together, data: together.data.subarray(0) }, together)
    expect(sameBits(together.data, apart.data)).toBe(true)
  }
})

const [square, wide, x] = [randomDense('float64', 2, 2), randomDense('float64', 2, 3), Float64Array.of(1, 2)]
const [complex, single] = [randomDense('complex128', 2, 2), randomDense('float32', 2, 2)]
const singular = dense({ rows: 2, cols: 2, data: [1, 2, 3, 0] })
const imaginary = { re: 0, im: 1 }

test.each([
  ['op(B) must be 3 × 2', () => blas.gemm(wide, square, square)],
  ['C must be 2 × 3', () => blas.gemm(square, wide, square)],
  ["B.dtype must be 'float64'", () => blas.gemm(square, single, square)],
  ["no option 'transA'", () => blas.gemm(square, square, square, { transA: true })],
  ["no option 'beta'", () => blas.syr(x, square, { beta: 0 })],
  ['options must be an object', () => blas.scal(x, 2)],
  ['alpha must be a number', () => blas.scal(x, {})],
  ['alpha must be real', () => blas.axpy(x, x, { alpha: imaginary })],
  ['alpha must be real', () => blas.herk(complex, complex, { alpha: imaginary })],
  ['beta must be real', () => blas.her2k(complex, complex, complex, { beta: imaginary })],
  ["got 'transpose'", () => blas.herk(complex, complex, { operation: 'transpose' })],
  ['B must be a dense matrix', () => blas.syr2k(square, undefined, square)],
  ['T must be 3 × 3 on the right', () => blas.trsm(square, wide, { side: 'right' })],
  ['unit must be true or false', () => blas.trmm(square, wide, { unit: 'no' })],
  ['threads must be', () => blas.trmm(square, wide, { alpha: 0, threads: 0 })],
  ['x must have 3 entries', () => blas.gemv(wide, x, x)],
  ['y must be a Float64Array', () => blas.gemv(square, x, [0, 0])],
  ['one row or one column', () => blas.nrm2(square)],
  ['even length', () => blas.nrm2(new Float64Array(3), { dtype: 'complex128' })],
  ['share memory', () => blas.rot(subview(square, { rows: 0 }), subview(square, { cols: 1 }), { c: 0, s: 1 })],
  ['an index or { start, end }', () => subview(wide, { rows: [0, 1] })],
  ['within the 2 rows', () => subview(wide, { rows: 2 })],
  ['within the 3 cols', () => subview(wide, { cols: { start: 2, end: 1 } })],
  ['norm must be', () => blas.lange(wide, { norm: 2 })],
  ['finite in float32', () => blas.gemm(single, single, single, { alpha: 1e39 }), 'NON_FINITE'],
  ['entry 1', () => blas.trsm(singular, wide, { alpha: 2 }), 'SINGULAR'],
  ['entry 1', () => blas.trsv(singular, x), 'SINGULAR'],
  ['not real', () => blas.hemm(complex, complex, complex), 'NOT_SYMMETRIC'],
])('refuses with "%s" and changes nothing', (words, call, code = 'INVALID_ARGUMENT') => {
  const contents = () => [x, square.data, wide.data, complex.data, single.data].map((data) => data.slice())
  const before = contents()
  expect(errorOf(call)).toMatchObject({ code, message: expect.stringContaining(words) })
  expect(contents()).toEqual(before)
})
