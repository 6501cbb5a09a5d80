import {
  ALL_DTYPES,
  ALL_SHAPES,
  allEntries,
  backwardErrorOf,
  errorOf,
  randomDefinite,
  randomDense,
  randomSparseDefinite,
  roundoffOf,
  scrambled,
  shapedDefinite,
  sparseOf,
  tabulate,
  toDense,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cholesky, dense, gallery, multiply, solve, sparse } from '../src/index.ts'

const anyDType = fc.constantFrom(...ALL_DTYPES)

const anyDefinite = fc.tuple(anyDType, fc.nat(40), fc.nat(4), fc.nat()).map((recipe) => randomSparseDefinite(...recipe))

const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

/** Checks a solution of A x = b, and that the error reported for it is the true one up to the residual's rounding. */
function expectSolved(a, b, { x, backwardError, warnings }) {
  const error = backwardErrorOf(a, x, b)
  expect(error).toBeLessThan(12 * roundoffOf(a.dtype))
  expect(Math.abs(backwardError - error)).toBeLessThan(4 * roundoffOf('float64'))
  expect(warnings).toEqual([])
}

test('every storage and every mix of dtypes is solved, and the arguments stay as they were', () => {
  fc.assert(
    fc.property(anyDefinite, anyDType, fc.nat(5), (a, dtype, cols) => {
      const b = randomDense(dtype, a.rows, cols, 5, 1)
      for (const form of [a, scrambled(a), scrambled(withBothTriangles(a)), toDense(a)]) {
        const before = structuredClone([form, b])
        const solution = solve(form, b)
        expectSolved(a, b, solution)
        expect(solution).toMatchObject({ inertia: { positive: a.rows }, x: { format: 'dense', rows: a.rows, cols } })
        expect(solution.method).toMatch(/cholesky|diagonal/)
        expect(roundoffOf(solution.x.dtype)).toBe(roundoffOf(a.dtype))
        expect([form, b]).toEqual(before)
      }
    }),
    { numRuns: 40 },
  )
})

test('with triangle, the other triangle is never read', () => {
  fc.assert(
    fc.property(anyDefinite, fc.constantFrom('lower', 'upper'), (a, triangle) => {
      const isRead = (i, j) => (triangle === 'lower' ? i >= j : i <= j)
      const entries = allEntries(a).map(([i, j, value]) => [i, j, isRead(i, j) ? value : [Number.NaN, 0]])
      const spoiled = sparseOf(a.dtype, a.rows, a.cols, entries)
      const b = randomDense(a.dtype, a.rows, 2)
      for (const form of [spoiled, toDense(spoiled)]) expectSolved(a, b, solve(form, b, { triangle }))
    }),
  )
})

test.each(ALL_SHAPES)('%s matrices just work, from 0 × 0 up', (shape) => {
  for (const n of [0, 1, 2, 300]) {
    const a = shapedDefinite('float64', shape, n)
    const b = Array.from({ length: n }, (_, i) => Math.cos(i))
    const solution = solve(a, b)
    expect(solution.x).toBeInstanceOf(Float64Array)
    expectSolved(a, b, solution)
  }
})

test('a chain of a million unknowns just works', () => {
  const n = 1_000_000
  const col = new Int32Array(2 * n - 1).map((_, k) => k >> 1)
  const row = col.map((j, k) => j + (k & 1))
  const values = new Float64Array(col.length).map((_, k) => (k & 1 ? -1 : 2))
  const b = new Float64Array(n)
  b[n - 1] = n + 1
  const { x, backwardError, stats } = solve(sparse({ rows: n, cols: n, row, col, values, symmetry: 'symmetric' }), b)
  expect(stats.nnzL).toBe(2 * n - 1)
  expect(backwardError).toBeLessThan(1e-14)
  expect(x.every((value, i) => Math.abs(value / (i + 1) - 1) < 1e-4)).toBe(true)
})

test.each(['complex64', 'complex128'])("the Hermitian example of IMSL's LFSZD comes out right in %s", (dtype) => {
  const values = [2, 0, 4, 0, 10, 0, -1, -1, 1, -2]
  const a = sparse({
    rows: 3,
    cols: 3,
    row: [0, 1, 2, 1, 2],
    col: [0, 1, 2, 0, 1],
    values,
    dtype,
    symmetry: 'hermitian',
  })
  const near = (...expected) => expected.map((value) => expect.closeTo(value, dtype === 'complex64' ? 5 : 13))
  for (const form of [a, toDense(a)]) {
    expect([...solve(form, [-2, 2, 5, 15, 36, 28]).x]).toEqual(near(1, 1, 2, 2, 3, 3))
    expect([...cholesky(form).solve([2, 6, 7, 5, 16, 8])]).toEqual(near(3, 3, 2, 2, 1, 1))
  }
})

test('b = 0 gives x = 0 with no error', () => {
  const { x, backwardError, warnings } = solve(gallery('laplace2d:3'), new Array(9).fill(0))
  expect({ largest: Math.max(...x.map(Math.abs)), backwardError, warnings }).toEqual({
    largest: 0,
    backwardError: 0,
    warnings: [],
  })
})

test.each([
  ['float64', 2e307],
  ['float64', 1e-305],
  ['float32', 8e37],
  ['float32', 1e-36],
])('a %s matrix of scale %d is solved without a warning', (dtype, scale) => {
  const model = gallery('laplace2d:4')
  const entries = allEntries(model).map(([i, j, [re]]) => [i, j, [scale * re, 0]])
  const a = sparseOf(dtype, 16, 16, entries)
  const b = multiply(model, new Array(16).fill(1)).map((value) => scale * value)
  for (const form of [a, toDense(a)]) {
    const { x, warnings } = solve(form, b)
    expect([...x]).toEqual(new Array(16).fill(expect.closeTo(1, dtype === 'float32' ? 5 : 13)))
    expect(warnings).toEqual([])
  }
})

test('a solution that overflows is an error, and one that underflows gets a warning', () => {
  expect(errorOf(() => solve(dense([[1e-300]]), [1e300]))).toMatchObject({ code: 'NON_FINITE' })
  expect(errorOf(() => solve(dense([[1e-30]], { dtype: 'float32' }), [1e30]))).toMatchObject({ code: 'NON_FINITE' })
  const underflow = solve(dense([[1e300]]), [1e-300])
  expect([underflow.backwardError, ...codesOf(underflow)]).toEqual([1, 'INACCURATE'])
})

test('a matrix that is singular to working precision gets a warning, even if b hides it', () => {
  const hilbert = (dtype, n) => tabulate(dtype, n, n, (i, j) => [1 / (i + j + 1), 0])
  const codesFor = (a) => codesOf(solve(a, multiply(a, new Array(a.rows).fill(1))))
  expect(codesFor(hilbert('float64', 11))).toEqual([])
  expect(codesFor(hilbert('float64', 12))).toEqual(['ILL_CONDITIONED'])
  expect(codesFor(hilbert('float32', 5))).toEqual([])
  expect(codesFor(hilbert('float32', 6))).toEqual(['ILL_CONDITIONED'])
})

test('a matrix whose condition number overflows is still solved, with a warning', () => {
  const solution = solve(dense({ rows: 2, cols: 2, data: [1e300, 0, 0, 1e-300] }), [1e300, 1e-300])
  expect([...solution.x, ...codesOf(solution)]).toEqual([
    expect.closeTo(1, 14),
    expect.closeTo(1, 14),
    'ILL_CONDITIONED',
  ])
})

test('one nearly dependent pair of rows is found wherever it lies', () => {
  const n = 200
  for (let weak = 0; weak + 1 < n; weak += 7) {
    const entries = Array.from({ length: n }, (_, i) => [i, i, [i === weak + 1 ? 1 + 2 ** -52 : 1, 0]])
    const a = sparseOf('float64', n, n, [...entries, [weak + 1, weak, [1, 0]]], 'symmetric')
    expect(codesOf(solve(a, multiply(a, new Array(n).fill(1)), { ordering: 'natural' }))).toEqual(['ILL_CONDITIONED'])
  }
})

test('progress goes through the phases in order, and an error from the listener ends the call', () => {
  const [a, b] = [gallery('laplace2d:20'), new Array(400).fill(1)]
  const seen = []
  solve(a, b, { onProgress: (progress) => seen.push(progress) })
  expect([...new Set(seen.map(({ phase }) => phase))]).toEqual(['order', 'analyze', 'factor', 'solve'])
  expect(seen.at(-1)).toEqual({ phase: 'solve', fraction: 1 })
  const onProgress = () => {
    throw new Error('Enough')
  }
  expect(() => solve(a, b, { onProgress })).toThrow('Enough')
})

test.each(['float32', 'float64'])('a %s matrix of several tiles is solved for several columns', (dtype) => {
  const [a, b] = [randomDefinite(dtype, 400, 1, 3), randomDense(dtype, 400, 4)]
  expectSolved(a, b, solve(a, b))
})
