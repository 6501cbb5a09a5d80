import { dense } from '@cholla/core'
import { add, adjoint, gallery, identity, multiply, norm, scale, submatrix, toRows } from '@cholla/sparse'
import {
  ALL_DTYPES,
  allEntries,
  entryAt,
  errorOf,
  randomDense,
  randomPermutation,
  randomSparseDefinite,
  roundoffOf,
  scrambled,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { gmres, ichol, ilu, pcg } from '../src/index.ts'
import { compressed, dominant, full, residualOf } from './systems.ts'

const fromRows = (rows: number[][]) => compressed(dense(rows))
const minus = (a, b) => add(a, scale(b, -1))
const range = (n: number) => Array.from({ length: n }, (_, k) => k)
const rowsOf = (a, order) => submatrix(a, order, range(a.cols))
const sizes = [fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 1e6 })] as const

/** The largest difference on the pattern of `a`. */
function misfitOnPattern(a, product): number {
  const difference = full(minus(a, product))
  return Math.max(...allEntries(a).map(([i, j]) => Math.hypot(...entryAt(difference, i, j))))
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const small = 1000 * roundoffOf(dtype)

  test('IC(0) matches A on its pattern, and with nothing dropped it is Cholesky', () => {
    const property = fc.property(...sizes, (n, seed) => {
      const a = randomSparseDefinite(dtype, n, 3, seed)
      const { L, relativeShift } = ichol(scrambled(a))
      expect([L.dtype, L.rowIndex, relativeShift]).toEqual([dtype, a.rowIndex, 0])
      expect(misfitOnPattern(a, multiply(L, adjoint(L)))).toBeLessThan(small)
      const b = randomDense(dtype, n, 1, seed)
      expect(residualOf(a, ichol(a, { dropTolerance: 0 }).solve(b), b)).toBeLessThan(small)
    })
    fc.assert(property, { numRuns: 15 })
  })

  test('ILU(0) matches A on its pattern, and with nothing dropped the others are LU', () => {
    const property = fc.property(...sizes, (n, seed) => {
      const a = dominant(dtype, n, seed)
      const { L, U, stats } = ilu(a)
      expect(stats.nnz).toBe(new Set(allEntries(a).map(([i, j]) => i + n * j)).size)
      expect(misfitOnPattern(a, multiply(L, U))).toBeLessThan(small)
      const b = randomDense(dtype, n, 1, seed)
      for (const [matrix, type] of [
        [a, 'crout'],
        [rowsOf(a, randomPermutation(n, seed)), 'ilutp'],
      ]) {
        const f = ilu(matrix, { type })
        expect(norm(minus(rowsOf(matrix, f.permutation), multiply(f.L, f.U)), 'max')).toBeLessThan(small)
        expect(residualOf(matrix, f.solve(b), b)).toBeLessThan(small)
      }
    })
    fc.assert(property, { numRuns: 15 })
  })
})

test.each([undefined, 0.02])('modified IC keeps the row sums, with a drop tolerance of %s', (dropTolerance) => {
  const a = gallery('laplace2d:9')
  const x = ichol(a, { modified: true, dropTolerance }).solve(multiply(a, new Float64Array(81).fill(1)))
  for (const value of x) expect(value).toBeCloseTo(1, 12)
})

test.each([2 ** -900, 2 ** 900])('what is dropped does not depend on a scale of %d', (factor) => {
  const a = gallery('laplace2d:9')
  const counts = (m) => [ichol, ilu].map((f) => f(m, { dropTolerance: 0.01 }).stats.nnz)
  expect(counts(scale(a, factor))).toEqual(counts(a))
})

test("IC(0) of Kershaw's definite matrix needs a shift, and reports it", () => {
  const a = fromRows([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ])
  expect(errorOf(() => ichol(a, { relativeShift: 0 }))).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: 3 })
  const f = ichol(a)
  expect(f.relativeShift).toBeGreaterThan(0)
  expect(misfitOnPattern(add(a, scale(identity(4), 3 * f.relativeShift)), multiply(f.L, adjoint(f.L)))).toBeLessThan(
    1e-14,
  )
  expect(pcg(a, [1, 2, 3, 4], { preconditioner: f }).converged).toBe(true)
})

test('a zero pivot is refused, exchanged or replaced', () => {
  const a = fromRows([
    [0, 2],
    [3, 1],
  ])
  for (const options of [{}, { type: 'crout' }, { type: 'ilutp', threshold: 0 }]) {
    expect(errorOf(() => ilu(a, options))).toMatchObject({ code: 'SINGULAR', index: 0 })
    const preconditioner = ilu(a, { ...options, replaceZeroPivots: true })
    expect(preconditioner.replacedPivots).toBe(1)
    expect(gmres(a, [1, 1], { preconditioner }).converged).toBe(true)
  }
  const f = ilu(a, { type: 'ilutp' })
  expect([[...f.permutation], toRows(f.U)]).toEqual([
    [1, 0],
    [
      [3, 1],
      [0, 2],
    ],
  ])
})

test('an empty matrix has empty factors, and a real factor solves for complex columns', () => {
  for (const f of [ichol, ilu]) {
    expect(f(identity(0)).solve([])).toHaveLength(0)
    const b = dense({ rows: 1, cols: 2, data: [4, 8, 12, 16], dtype: 'complex128' })
    expect([...f(fromRows([[4]])).solve(b).data]).toEqual([1, 2, 3, 4])
  }
})

const I = identity(2)
test.each([
  [
    () =>
      ichol(
        fromRows([
          [1, 2],
          [0, 1],
        ]),
      ),
    'NOT_SYMMETRIC',
    /not symmetric/,
  ],
  [
    () =>
      ichol(
        fromRows([
          [1, 1],
          [1, 0],
        ]),
      ),
    'NOT_POSITIVE_DEFINITE',
    /row 1/,
  ],
  [
    () =>
      ichol(
        fromRows([
          [1, 1e9],
          [1e9, 1],
        ]),
      ),
    'NOT_POSITIVE_DEFINITE',
    /Check that A is definite/,
  ],
  [() => ichol(dense([[1]])), 'INVALID_ARGUMENT', /sparse matrix/],
  [() => ichol(I, { droptol: 1 }), 'INVALID_ARGUMENT', /no option 'droptol'/],
  [() => ichol(I, { dropTolerance: -1 }), 'INVALID_ARGUMENT', /dropTolerance/],
  [() => ichol(I, { modified: 'on' }), 'INVALID_ARGUMENT', /modified/],
  [() => ilu(fromRows([[1, 2]])), 'INVALID_ARGUMENT', /square/],
  [() => ilu({ ...I, values: Float64Array.of(1, Number.NaN) }), 'NON_FINITE', /row 1, column 1/],
  [() => ilu(I, { type: 'nofill', dropTolerance: 0.1 }), 'INVALID_ARGUMENT', /'nofill' has no option/],
  [
    () =>
      ilu(
        fromRows([
          [1, 0],
          [1, 0],
        ]),
        { replaceZeroPivots: true },
      ),
    'SINGULAR',
    /column 1 .* is zero/,
  ],
  [
    () =>
      ilu(
        fromRows([
          [1e-300, 1e300],
          [1e300, 1],
        ]),
      ),
    'NON_FINITE',
    /range of float64/,
  ],
  [() => ilu(fromRows([[1e-300]])).solve([1e300]), 'NON_FINITE', /overflows/],
])('refuses bad input %#', (call, code, message) => {
  expect(errorOf(call)).toMatchObject({ code, message: expect.stringMatching(message) })
})
