import { dense } from '@cholla/core'
import { ALL_DTYPES, backwardErrorOf, entryAt, errorOf, randomDense, roundoffOf, tabulate } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { refine } from '../src/index.ts'

/** The system A = `diagonal` × I, whose solver is wrong by the relative `error`. */
function scalarSystem(dtype, diagonal, error) {
  const widths = []
  return {
    dtype,
    norm: diagonal,
    widths,
    addProduct(x, y) {
      for (const [at, value] of x.data.entries()) y.data[at] += diagonal * value
    },
    solve(b) {
      widths.push(b.cols)
      return { ...b, data: b.data.map((value) => (value / diagonal) * (1 + error)) }
    },
  }
}

const column = (...data) => dense({ rows: data.length, cols: 1, data })

test('a rough solver is refined to rounding level, and the reported error is the true one', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...ALL_DTYPES),
      fc.integer({ min: 1, max: 6 }),
      fc.nat(3),
      fc.nat(),
      (dtype, n, cols, seed) => {
        const a = tabulate(dtype, n, n, (i, j) => [i === j ? 3 : 0, 0])
        const b = randomDense(dtype, n, cols, seed, 1)
        const rough = refine(scalarSystem(dtype, 3, 0.01), b, { maxIterations: 0 })
        expect(rough.backwardError).toBeCloseTo(backwardErrorOf(a, rough.x, b), 14)
        const { x, converged } = refine(scalarSystem(dtype, 3, 0.01), b)
        expect(converged).toBe(true)
        const stored = tabulate(dtype, n, cols, (i, j) => entryAt(x, i, j))
        expect([...stored.data]).toEqual([...x.data])
        expect(backwardErrorOf(a, stored, b)).toBeLessThanOrEqual(8 * roundoffOf(dtype))
      },
    ),
  )
})

test('only the columns that need it are corrected, and b = 0 has no error', () => {
  const system = scalarSystem('float64', 2, 1e-9)
  expect(refine(system, dense([[0, 1, 0]]))).toMatchObject({ iterations: 1, x: { data: Float64Array.of(0, 0.5, 0) } })
  expect(system.widths).toEqual([3, 1])
  expect(refine(system, column(0, 0))).toMatchObject({ backwardError: 0, iterations: 0, converged: true })
})

test('slow progress ends after one step, whose gain is kept', () => {
  const result = refine(scalarSystem('float64', 1, -0.5), column(1))
  expect(result).toMatchObject({ converged: false, iterations: 1, x: { data: Float64Array.of(0.75) } })
})

test('an exploding iterate is dropped, although its backward error is smaller', () => {
  const system = {
    dtype: 'float64',
    norm: 1,
    addProduct: (x, y) => y.data.set([y.data[0] + x.data[0], y.data[1] + 1e-9 * x.data[1]]),
    solve: ({ data: [first, second] }) => column(first, second === 1 ? 1 : 1e12 * second),
  }
  expect(refine(system, column(1, 1))).toMatchObject({ converged: false, x: { data: Float64Array.of(1, 1) } })
})

test.each([
  [1e308, 1.7e308],
  [1e-300, 1e8],
  [1e-305, 3e-308],
  [1e300, 1e-5],
])('A = %d and b = %d neither overflow nor underflow', (diagonal, value) => {
  const system = scalarSystem('float64', diagonal, -0.01)
  expect(refine(system, column(value), { maxIterations: 0 }).backwardError).toBeCloseTo(0.01 / 1.99, 12)
  expect(refine(system, column(value)).x.data[0] / (value / diagonal)).toBeCloseTo(1, 14)
})

test('a solution out of range is never called accurate', () => {
  expect(refine(scalarSystem('float32', 1e-30, 0), column(1e30)).backwardError).toBe(Number.POSITIVE_INFINITY)
  expect(refine(scalarSystem('float64', 1e300, 0), column(1e-300)).backwardError).toBe(1)
})

test.each([
  ['NON_FINITE', {}, column(Number.NaN), {}],
  ['INVALID_ARGUMENT', {}, [1], {}],
  ['INVALID_ARGUMENT', { norm: Number.NaN }, column(1), {}],
  ['INVALID_ARGUMENT', { solve: () => dense([[1, 2]]) }, column(1), {}],
  ['INVALID_ARGUMENT', {}, column(1), { tolerance: -1 }],
  ['INVALID_ARGUMENT', {}, column(1), { tolerance: null }],
  ['INVALID_ARGUMENT', { norm: null }, column(1), {}],
  ['INVALID_ARGUMENT', {}, column(1), { restart: 4 }],
])('bad input gets %s', (code, change, b, options) => {
  expect(errorOf(() => refine({ ...scalarSystem('float64', 1, 0), ...change }, b, options))).toMatchObject({ code })
})
