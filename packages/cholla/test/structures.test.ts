import {
  allEntries,
  backwardErrorOf,
  errorOf,
  randomDense,
  randomPermutation,
  roundoffOf,
  seededRandom,
  sparseOf,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { gallery, lu, mixedPrecision, solve, sparse } from '../src/index.ts'

const DTYPES = ['float32', 'float64', 'complex64', 'complex128'] as const

/** Random entries within the band, and a diagonal that keeps it well conditioned. */
function banded(dtype, n, below, above, seed, { rows = undefined, cols = undefined, isHermitian = false } = {}) {
  const random = seededRandom(seed)
  const entries = []
  for (let j = 0; j < n; j++) {
    entries.push([j, j, [2 * (below + above + 1), isHermitian ? 0 : 1]])
    for (let i = Math.max(0, j - above); i <= Math.min(n - 1, j + below); i++) {
      const [re, im] = [0.1 + random(), random()]
      if (i > j || (i < j && !isHermitian)) entries.push([i, j, [re, im]])
      if (i > j && isHermitian) entries.push([j, i, [re, -im]])
    }
  }
  return sparseOf(
    dtype,
    n,
    n,
    entries.map(([i, j, value]) => [rows?.[i] ?? i, cols?.[j] ?? j, value]),
  )
}

const shuffled = (n, seed) => ({ rows: randomPermutation(n, seed), cols: randomPermutation(n, seed + 1) })

const KINDS = [
  ['diagonal', (dtype, n, seed) => banded(dtype, n, 0, 0, seed)],
  ['triangular', (dtype, n, seed) => banded(dtype, n, n, 0, seed)],
  ['triangular', (dtype, n, seed) => banded(dtype, n, 0, 2, seed)],
  ['permuted-triangular', (dtype, n, seed) => banded(dtype, n, 9, 0, seed, shuffled(n, seed))],
  ['band-cholesky', (dtype, n, seed) => banded(dtype, n, 3, 3, seed, { isHermitian: true })],
  ['band-lu', (dtype, n, seed) => banded(dtype, n, 1, 4, seed)],
  ['band-lu', (dtype, n, seed) => banded(dtype, n, 18, 1, seed)],
  ['cholesky', (dtype, n, seed) => banded(dtype, n, n, n, seed, { isHermitian: true })],
  ['lu', (dtype, n, seed) => banded(dtype, n, 2, 2, seed, shuffled(n, seed))],
]

test.each(KINDS)('solve recognises the matrix of case %# as %s, dense or sparse', (method, make) => {
  fc.assert(
    fc.property(fc.constantFrom(...DTYPES), fc.integer({ min: 40, max: 60 }), fc.nat(), (dtype, n, seed) => {
      const a = make(dtype, n, seed)
      const b = randomDense(seed % 2 ? dtype : 'complex128', n, 2)
      for (const form of [a, toDense(a)]) {
        const solution = solve(form, b)
        expect([solution.method, solution.warnings]).toEqual([method, []])
        expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(40 * roundoffOf(dtype))
      }
    }),
    { numRuns: 8 },
  )
})

describe.each([
  ['sparse', (a) => a],
  ['dense', toDense],
])('a %s', (_, form) => {
  const ofDiagonals = (n, diagonals) => {
    const entries = Object.entries(diagonals).flatMap(([offset, value]) =>
      Array.from({ length: n }, (_, j) => [j + Number(offset), j, [value(j), 0]]).filter(([i]) => i >= 0 && i < n),
    )
    return form(sparseOf('float64', n, n, entries))
  }
  const ones = (n) => new Float64Array(n).fill(1)

  test('diagonal has its inertia, and an indefinite band goes on to LDLᵀ', () => {
    expect(solve(ofDiagonals(3, { 0: (j) => j - 0.5 }), ones(3)).inertia).toEqual({ positive: 2, negative: 1, zero: 0 })
    const { method, inertia } = solve(ofDiagonals(10, { '-1': () => 1, 0: () => 0.1, 1: () => 1 }), ones(10))
    expect([method, inertia]).toEqual(['ldl', { positive: 5, negative: 5, zero: 0 }])
  })

  test('band with a zero diagonal needs exchanges', () => {
    const a = ofDiagonals(20, { '-1': () => 1, 0: () => 0, 1: () => -1 })
    const { x, method } = solve(a, ones(20))
    expect([method, backwardErrorOf(a, x, ones(20))]).toEqual(['band-lu', 0])
  })

  test('triangle that is singular is refused, and one that nearly is gets a warning', () => {
    const singular = ofDiagonals(9, { 0: (j) => j - 4, 1: () => 1 })
    expect(errorOf(() => solve(singular, ones(9)))).toMatchObject({ code: 'SINGULAR' })
    const { method, warnings } = solve(ofDiagonals(70, { 0: () => 1, 1: () => -2 }), ones(70))
    expect([method, warnings.map(({ code }) => code)]).toEqual(['triangular', ['ILL_CONDITIONED']])
  })

  test('semidefinite band is found to be singular', () => {
    const free = ofDiagonals(30, { '-1': () => -0.1, 0: (j) => (j % 29 ? 0.2 : 0.1), 1: () => -0.1 })
    let outcome: string
    try {
      outcome = solve(free, ones(30)).warnings[0]?.code
    } catch (error) {
      outcome = error.code
    }
    expect(['SINGULAR', 'ILL_CONDITIONED']).toContain(outcome)
  })
})

describe('a general sparse matrix', () => {
  const grid = gallery('laplace2d:15')
  const a = sparseOf(
    'float64',
    225,
    225,
    allEntries(grid).map(([i, j, [re]]) => [i, j, [i > j ? 1.3 * re : re, 0]]),
  )
  const b = randomDense('float64', 225, 1)

  test("takes the caller's ordering", () => {
    for (const [ordering, name] of [
      ['rcm', 'rcm'],
      [randomPermutation(225), 'given'],
    ]) {
      const { stats, ...solution } = solve(a, b, { ordering })
      expect(solution).toMatchObject({ method: 'lu', ordering: name })
      expect(stats.nnz).toBe(lu(a, { ordering }).stats.nnz)
    }
  })

  test('is solved in mixed precision, also after a refactor', () => {
    const solver = mixedPrecision(a)
    const doubled = { ...a, values: a.values.map((value) => 2 * value) }
    solver.refactor(doubled)
    const { x, stage, stats } = solver.solve(b)
    expect([stage, stats.bytes < solve(a, b).stats.bytes]).toEqual(['refinement', true])
    expect(backwardErrorOf(doubled, x, b)).toBeLessThan(5e-15)
  })

  test('with the options of a symmetric one is refused', () => {
    expect(errorOf(() => solve(a, b, { staticPivoting: true }))).toMatchObject({ code: 'NOT_SYMMETRIC' })
  })

  test('that is singular up to rounding gets a warning, and one with an empty column an error', () => {
    const neumann = gallery('neumann:12')
    expect(solve(neumann, new Float64Array(144).fill(1)).warnings.map(({ code }) => code)).toContain('ILL_CONDITIONED')
    const empty = sparse({ rows: 2, cols: 2, row: [0, 1], col: [0, 0], values: [1, 2] })
    expect(errorOf(() => solve(empty, [1, 1]))).toMatchObject({ code: 'SINGULAR', index: 1 })
  })
})
