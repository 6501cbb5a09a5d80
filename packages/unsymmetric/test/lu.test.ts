import { denseLu } from '@cholla/dense'
import { gallery, multiply, sparse, transpose } from '@cholla/sparse'
import {
  adjointOf,
  allEntries,
  backwardErrorOf,
  differenceOf,
  entryAt,
  errorOf,
  oneNormOf,
  productOf,
  RATIO_LIMIT,
  randomDense,
  randomPermutation,
  repeatUntilShared,
  roundoffOf,
  sameBits,
  sparseOf,
  storedEntries,
  tabulate,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { luFromCoordinates, sparseLu } from '../src/index.ts'
import { DTYPES, fromRows, meshed, scattered } from './matrices.ts'

const WAYS = [
  {},
  { method: 'multifrontal' },
  { threshold: 1, ordering: 'natural' },
  { threshold: 0.5, ordering: 'nested-dissection' },
  { method: 'markowitz' },
  { method: 'band' },
  { search: 'row', searchRows: 1, maxDenseOrder: 0 },
  { search: 'column', denseFrom: 0.1, threshold: 1 },
]

/** ‖A(p, q) − L U‖ / (n ‖A‖ ε), with a check that the factors are triangular. */
function luRatio(a, F) {
  const [full, l, u] = [toDense(a), F.lower(), F.upper()]
  expect(storedEntries(l).every(([i, j, [re]]) => i > j || (i === j && re === 1))).toBe(true)
  expect(storedEntries(u).every(([i, j]) => i <= j)).toBe(true)
  expect(F.stats.nnz).toBe(l.rowIndex.length + u.rowIndex.length - a.rows)
  const permuted = tabulate(a.dtype, a.rows, a.rows, (i, j) => entryAt(full, F.permutation[i], F.columnPermutation[j]))
  const error = oneNormOf(differenceOf(productOf(toDense(l), toDense(u)), permuted))
  return error / (a.rows * oneNormOf(full) * roundoffOf(a.dtype))
}

const errorInUnits = (a, x, b) => backwardErrorOf(a, x, b) / roundoffOf(a.dtype)

describe.each(DTYPES)('in %s', (dtype) => {
  test('every method gives A(p, q) = L U, and solves with A, its transpose and its adjoint', () => {
    const matrices = fc.oneof(
      fc.tuple(fc.integer({ min: 1, max: 50 }), fc.nat(5), fc.nat()).map((args) => scattered(dtype, ...args)),
      fc.tuple(fc.integer({ min: 2, max: 7 }), fc.nat()).map(([k, seed]) => meshed(dtype, `laplace2d:${k}`, seed)),
    )
    fc.assert(
      fc.property(matrices, fc.constantFrom(...WAYS), (a, options) => {
        const F = sparseLu(a, options)
        const limit = RATIO_LIMIT * F.growthFactor
        expect(luRatio(a, F)).toBeLessThan(limit)
        const b = randomDense(dtype, a.rows, 2)
        const forms = { none: a, transpose: transpose(a), adjoint: adjointOf(toDense(a)) }
        for (const [operation, matrix] of Object.entries(forms)) {
          expect(errorInUnits(matrix, F.solve(b, { operation }), b)).toBeLessThan(limit)
          expect(errorInUnits(matrix, F.refine(a, b, { operation }).x, b)).toBeLessThan(10)
        }
      }),
      { numRuns: 40 },
    )
  })

  test.each(WAYS)('%o refactors new values, and agrees with dense LU on determinant and condition', (options) => {
    const [first, second] = [1, 2].map((seed) => meshed(dtype, 'laplace2d:7', seed))
    const F = sparseLu(first, options)
    F.refactor(second)
    expect(luRatio(second, F)).toBeLessThan(RATIO_LIMIT * F.growthFactor)
    const reference = denseLu(toDense(second))
    const [got, wanted] = [F, reference].map((factor) => {
      const { mantissa, exponent } = factor.determinant()
      return [(mantissa.re ?? mantissa) * 10 ** exponent, (mantissa.im ?? 0) * 10 ** exponent]
    })
    expect(Math.hypot(got[0] - wanted[0], got[1] - wanted[1]) / Math.hypot(...wanted)).toBeLessThan(
      1e5 * roundoffOf(dtype),
    )
    expect(F.rcond() / reference.rcond()).toBeCloseTo(1, 1)
  })

  test('large fronts with many delays give the same bits on any number of threads', () => {
    const a = meshed(dtype, 'brick3d:8')
    const b = randomDense(dtype, a.rows, 1)
    const options = { threshold: 0.9, ordering: 'nested-dissection' } as const
    const alone = sparseLu(a, { ...options, threads: 1 })
    expect(errorInUnits(a, alone.solve(b), b)).toBeLessThan(RATIO_LIMIT * alone.growthFactor)
    const F = sparseLu(a, { ...options, threads: 3 })
    const run = () => {
      F.refactor(a)
      expect(sameBits(F.solve(b).data, alone.solve(b).data)).toBe(true)
      return F.stats.threads
    }
    repeatUntilShared(run, 3, 1)
  })

  test('a factor comes back from its coordinates, also through JSON', () => {
    const a = scattered(dtype, 40, 3)
    const F = sparseLu(a)
    const text = JSON.stringify(F.coordinates(), (_, value) => (ArrayBuffer.isView(value) ? [...value] : value))
    const G = luFromCoordinates(JSON.parse(text))
    expect([G.lower(), G.upper(), G.smallestPivot]).toEqual([F.lower(), F.upper(), F.smallestPivot])
    expect(G.rcond() / F.rcond()).toBeCloseTo(1, 3)
    const b = randomDense(dtype, 40, 1)
    expect(errorInUnits(a, G.solve(b), b)).toBeLessThan(RATIO_LIMIT)
    G.refactor(a)
    expect(G.solve(b)).toEqual(F.solve(b))
  })
})

test.each(WAYS)("%o solves IMSL's complex example", (options) => {
  const a = sparse({
    rows: 6,
    cols: 6,
    dtype: 'complex128',
    row: [0, 1, 1, 1, 2, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5],
    col: [0, 1, 2, 3, 2, 0, 3, 4, 0, 3, 4, 5, 0, 1, 5],
    values: [10, 7, 3, 2, -3, 0, -1, 2, 4, 2, -2, -4, 1, 6, -1, 3, -5, 4, -5, 0, 12, 2, -7, 7, -1, 12, -2, 8, 3, 7],
  })
  const x = sparseLu(a, options).solve([3, 17, -19, 5, 6, 18, -38, 32, -63, 49, -57, 83])
  expect([...x]).toEqual([1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6].map((value) => expect.closeTo(value, 13)))
})

describe('the choice of method', () => {
  test('follows the symmetry of the pattern, after the matching', () => {
    const grid = gallery('laplace2d:12')
    const rows = randomPermutation(grid.rows)
    const shuffled = sparseOf(
      'float64',
      144,
      144,
      allEntries(grid).map(([i, j, value]) => [rows[i], j, value]),
    )
    expect([grid, shuffled, scattered('float64', 144, 2)].map((a) => sparseLu(a).method)).toEqual([
      'multifrontal',
      'multifrontal',
      'markowitz',
    ])
  })

  test('turns to fronts when a dense row and column make Markowitz slow', () => {
    const n = 20_000
    const entries = Array.from({ length: n - 1 }, (_, k) => [
      [k, k, [9, 0]],
      [(k + 1) % (n - 1), k, [1, 0]],
      [(k + 2) % (n - 1), k, [1, 0]],
      [(k + 3) % (n - 1), k, [1, 0]],
      [n - 1, k, [1, 0]],
      [k, n - 1, [1, 0]],
    ])
    const a = sparseOf('float64', n, n, [...entries.flat(), [n - 1, n - 1, [1, 0]]])
    const [F, b] = [sparseLu(a), randomDense('float64', n, 1)]
    expect(F.method).toBe('multifrontal')
    expect(errorInUnits(a, F.solve(b), b)).toBeLessThan(RATIO_LIMIT)
  })

  test("keeps the caller's order of columns", () => {
    const ordering = randomPermutation(100)
    const F = sparseLu(gallery('laplace2d:10'), { ordering })
    expect([F.permutation, F.columnPermutation]).toEqual([ordering, ordering])
    expect(luRatio(gallery('laplace2d:10'), F)).toBeLessThan(RATIO_LIMIT)
  })

  test('a permuted triangle gets no fill', () => {
    const [rows, cols] = [randomPermutation(60, 1), randomPermutation(60, 2)]
    const entries = storedEntries(gallery('laplace2d:8')).filter(([i]) => i < 60)
    const a = sparseOf(
      'float64',
      60,
      60,
      entries.map(([i, j, value]) => [rows[i], cols[j], value]),
    )
    expect(sparseLu(a).stats.nnz).toBe(entries.length)
  })
})

test('dropping saves entries, and refinement recovers the accuracy', () => {
  const a = gallery('laplace2d:20')
  const b = randomDense('float64', a.rows, 1)
  const [exact, dropped] = [0, 1e-4].map((dropTolerance) => sparseLu(a, { dropTolerance, maxDenseOrder: 0 }))
  expect(dropped.stats.nnz).toBeLessThan(0.95 * exact.stats.nnz)
  expect(backwardErrorOf(a, dropped.solve(b), b)).toBeGreaterThan(1e-9)
  const { x, converged } = dropped.refine(a, b)
  expect([converged, backwardErrorOf(a, x, b) < 1e-15]).toEqual([true, true])
})

test("Wilkinson's matrix has growth 2ⁿ⁻¹, which the limit stops", () => {
  const n = 30
  const a = fromRows(
    Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j || j === n - 1 ? 1 : -(i > j)))),
  )
  const F = sparseLu(a, { ordering: 'natural' })
  expect([F.growthFactor, F.smallestPivot]).toEqual([2 ** (n - 1), 1])
  const error = errorOf(() => sparseLu(a, { ordering: 'natural', growthLimit: 1e6 }))
  expect(error).toMatchObject({ code: 'NON_FINITE', message: expect.stringMatching(/1.0e\+6, above growthLimit/) })
})

test.each(WAYS)('%o copes with rows and columns of any size', (options) => {
  const a = meshed('float64', 'laplace2d:6')
  const size = (k: number) => 10 ** (((37 * k) % 280) - 140)
  const wild = sparseOf(
    'float64',
    36,
    36,
    storedEntries(a).map(([i, j, [re]]) => [i, j, [re * size(i) * size(3 * j), 0]]),
  )
  const x = Float64Array.from({ length: 36 }, (_, j) => 1 / size(3 * j))
  const found = sparseLu(wild, options).solve(multiply(wild, x))
  expect([...found].map((value, j) => value / x[j])).toEqual([...x].map(() => expect.closeTo(1, 8)))
})

describe('refusals', () => {
  const SINGULAR = {
    'an empty column': [
      [
        [1, 0, 1],
        [1, 0, 2],
        [3, 0, 1],
      ],
      /structurally singular.*column 1/,
    ],
    'an empty row': [
      [
        [1, 1, 1],
        [0, 0, 0],
        [3, 2, 1],
      ],
      /structurally singular.*row 1/,
    ],
    'three columns in two rows': [
      [
        [1, 2, 3, 1, 1],
        [4, 5, 7, 1, 2],
        [0, 0, 0, 3, 1],
        [0, 0, 0, 1, 5],
        [0, 0, 0, 2, 7],
      ],
      /structurally singular/,
    ],
    'equal rows': [
      [
        [1, 2, 4],
        [1, 2, 4],
        [2, 1, 1],
      ],
      /is singular: column \d/,
    ],
  }

  test.each(Object.keys(SINGULAR))('a matrix with %s is singular', (name) => {
    const [rows, message] = SINGULAR[name]
    for (const options of WAYS) {
      expect(errorOf(() => sparseLu(fromRows(rows), options))).toMatchObject({
        code: 'SINGULAR',
        message: expect.stringMatching(message),
      })
    }
  })

  test.each(WAYS)('%o names a column that a refactor zeroes, and recovers', (options) => {
    const a = meshed('float64', 'laplace2d:7')
    const F = sparseLu(a, options)
    const zeroed = { ...a, values: a.values.slice().fill(0, a.colPtr[20], a.colPtr[21]) }
    expect(errorOf(() => F.refactor(zeroed))).toMatchObject({ code: 'SINGULAR', index: 20 })
    expect(errorOf(() => F.lower())).toMatchObject({ code: 'SINGULAR' })
    expect(errorOf(() => F.refactor(scattered('float64', 49, 2)))).toMatchObject({ code: 'PATTERN_MISMATCH' })
    F.refactor(a)
    expect(luRatio(a, F)).toBeLessThan(RATIO_LIMIT * F.growthFactor)
  })

  test.each([
    [{ threshold: 0 }, 'INVALID_ARGUMENT'],
    [{ searchRows: 1.5 }, 'INVALID_ARGUMENT'],
    [{ treshold: 1 }, 'INVALID_ARGUMENT'],
    [{ ordering: 'amd', dropTolerance: 1 }, 'INVALID_ARGUMENT'],
    [{ ordering: [0, 0] }, 'INVALID_ARGUMENT'],
    [{ maxFactorBytes: 100_000 }, 'TOO_LARGE'],
    [{ maxFactorBytes: 100_000, method: 'markowitz' }, 'TOO_LARGE'],
  ])('%o gets %s', (options, code) => {
    expect(errorOf(() => sparseLu(gallery('laplace2d:25'), options))).toMatchObject({ code })
  })

  test('coordinates must be those of a factor', () => {
    const good = sparseLu(
      fromRows([
        [2, 1],
        [1, 3],
      ]),
    ).coordinates()
    const codeOf = (changes) => errorOf(() => luFromCoordinates({ ...good, ...changes })).code
    const broken = [
      { permutation: [0, 0] },
      { row: [0, 1, 0, 7] },
      { row: [0, 0, 0, 1] },
      { values: [0, 1, 1, 1] },
      { norm: -1 },
    ]
    expect(broken.map(codeOf)).toEqual([
      'INVALID_ARGUMENT',
      'INVALID_ARGUMENT',
      'INVALID_ARGUMENT',
      'SINGULAR',
      'INVALID_ARGUMENT',
    ])
  })
})

test('a matrix of order 0 factors and solves', () => {
  const F = sparseLu(sparseOf('float64', 0, 0, []))
  expect([F.solve([]).length, F.rcond(), F.determinant()]).toEqual([0, 1, { mantissa: 1, exponent: 0 }])
})
