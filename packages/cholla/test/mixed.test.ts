import {
  allEntries,
  backwardErrorOf,
  errorOf,
  randomDefinite,
  randomDense,
  randomSparseDefinite,
  saddlePoint,
  sparseOf,
  tabulate,
  toDense,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { cholesky, convert, dense, gallery, ldl, mixedPrecision, multiply, solve, sparse } from '../src/index.ts'
import { planFor } from '../src/square/plan/choose.ts'
import { Prepared } from '../src/square/prepared.ts'

const MIXED = { precision: 'mixed' }

function expectAccurate(a, b, solution, expected) {
  expect(solution).toMatchObject(expected)
  expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(5e-15)
}

/** Entry (i, j) times factor(i, j). */
function rescaled(a, factor) {
  const entries = allEntries(a).map(([i, j, value]) => [i, j, value.map((part) => part * factor(i, j))])
  return sparseOf(a.dtype, a.rows, a.cols, entries)
}

const hilbert = (n) => tabulate('float64', n, n, (i, j) => [1 / (i + j + 1), 0])

describe.each(['float64', 'complex128'])('%s', (dtype) => {
  const definite = randomSparseDefinite(dtype, 60, 3)
  const saddle = saddlePoint(dtype, { unknowns: 40, constraints: 20 })
  const general = rescaled(definite, (i, j) => (i > j ? 0.5 : 1))
  const cases = [
    ['cholesky', definite, (a) => a],
    ['cholesky', definite, toDense],
    ['ldl', saddle, (a) => a],
    ['ldl', saddle, toDense],
    ['lu', general, toDense],
  ]

  test.each(cases)('%s in single precision is refined to double (%#)', (method, model, stored) => {
    const a = stored(model)
    const before = structuredClone(a)
    for (const b of [randomDense(dtype, 60, 1), randomDense('complex128', 60, 5)]) {
      const solution = solve(a, b, MIXED)
      const { inertia, stats } = solve(a, b)
      expectAccurate(a, b, solution, { method, stage: 'refinement', warnings: [] })
      expect(solution.inertia).toEqual(inertia)
      expect(solution.stats.bytes).toBeLessThan(stats.bytes)
    }
    expect(a).toEqual(before)
  })

  test.each(cases)("%s copes with entries far outside float32's range (%#)", (method, model, stored) => {
    const spread = (i) => 10 ** (30 * ((i % 5) - 2))
    for (const factor of [() => 1e250, () => 1e-250, (i, j) => (model === saddle ? 1e60 : spread(i) * spread(j))]) {
      const a = stored(rescaled(model, factor))
      const b = multiply(a, randomDense(dtype, 60, 2))
      expectAccurate(a, b, solve(a, b, MIXED), { method, stage: expect.not.stringMatching('double') })
    }
  })

  test('a factor in single precision solves in double, as a double copy of it would', () => {
    const single = dtype === 'float64' ? 'float32' : 'complex64'
    const sparseOnes = [randomSparseDefinite(single, 500, 6), saddlePoint(single, { unknowns: 300, constraints: 200 })]
    const full = randomDefinite(single, 500)
    for (const factor of [cholesky(sparseOnes[0]), ldl(sparseOnes[1]), cholesky(full), ldl(full)]) {
      // Only a solve in double is linear to double precision, and the same by columns as by blocks.
      const b = randomDense(dtype, 500, 4)
      const first = { ...b, cols: 1, data: b.data.slice(0, b.data.length / 4).map((value) => 3 * value) }
      const expected = factor.solve(first).data
      factor.applyInverse(b)
      factor.applyInverse(first)
      const size = Math.max(...expected.map(Math.abs))
      expect(Math.max(...first.data.map((value, i) => Math.abs(value - 3 * b.data[i])))).toBeLessThan(1e-12 * size)
      expect(Math.max(...first.data.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-3 * size)
    }
  })
})

test('harder matrices need later stages', () => {
  const stages = [1, 4, 8, 13].map((n) => {
    const [a, b] = [hilbert(n), multiply(hilbert(n), new Array(n).fill(1))]
    const solution = solve(a, b, MIXED)
    expectAccurate(a, b, solution, { warnings: n < 13 ? [] : [{ code: 'ILL_CONDITIONED' }] })
    return solution.stage
  })
  expect(stages).toEqual(['direct', 'refinement', 'fgmres', 'double'])
})

test('the kept solver has its own copy, refactors, and stays in double once it has fallen back', () => {
  const [a, b] = [gallery('laplace2d:6'), randomDense('float64', 36, 1).data]
  const given = structuredClone(a)
  const solver = mixedPrecision(given)
  const { bytes } = solver.stats
  given.values.fill(0)
  expectAccurate(a, b, solver.solve(b), { method: 'cholesky', stage: 'refinement' })
  const indefinite = rescaled(a, (i, j) => (i === j ? 0.3 : 1))
  solver.refactor(indefinite)
  expectAccurate(indefinite, b, solver.solve(b), { method: 'ldl', stage: 'refinement' })
  solver.refactor(rescaled(a, (i, j) => Number(i * j > 0)))
  expect(errorOf(() => solver.solve(b))).toMatchObject({ code: 'SINGULAR' })
  solver.refactor(a)
  expectAccurate(a, b, solver.solve(b), { stage: 'double', warnings: [] })
  expect(solver.stats.bytes).toBeGreaterThan(bytes)
})

test('after a failed refactor the kept solver refuses to solve, until one succeeds', () => {
  const [a, b] = [gallery('laplace2d:2'), [1, 2, 3, 4]]
  const solver = mixedPrecision(a)
  for (const [code, bad] of [
    ['PATTERN_MISMATCH', gallery('laplace2d:3')],
    ['PATTERN_MISMATCH', sparseOf('float64', 4, 4, [])],
    ['NON_FINITE', rescaled(a, () => Number.NaN)],
    ['INVALID_ARGUMENT', toDense(a)],
  ]) {
    expect(errorOf(() => solver.refactor(bad))).toMatchObject({ code })
    expect(errorOf(() => solver.solve(b)).message).toMatch(/last refactor/)
    solver.refactor(a)
    expect(solver.solve(b).stage).not.toBe('double')
  }
})

test.each([
  [dense([[1]], { dtype: 'float32' }), 'mixed', /A is float32/],
  [convert(dense([[1]]), 'packed'), 'mixed', /packed storage/],
  [dense([[1, 2]]), 'mixed', /square/],
  [dense([[1]]), 'single', /precision must be/],
])('a precision that cannot be honoured is refused (%#)', (a, precision, message) => {
  expect(errorOf(() => solve(a, [1], { precision })).message).toMatch(message)
})

test('entries of a single-precision Cholesky factor that die away stay normal numbers', () => {
  // On a ring, each entry of the last row of L is 2⁻¹⁰ of the one before.
  const n = 16
  const ring = tabulate('float64', n, n, (i, j) => [i === j ? 1 : [1, n - 1].includes(Math.abs(i - j)) / 1024, 0])
  for (const a of [ring, sparse(ring)]) {
    const plan = planFor(a, { ...MIXED, ordering: 'natural' })
    const { data } = toDense(new Prepared(plan, plan.candidates[0]).factor.lower())
    const lastRow = data.filter((_, at) => at % n === n - 1).map(Math.abs)
    expect(Math.min(...lastRow)).toBeGreaterThan(2 ** -126)
    expect(Math.min(...lastRow) / lastRow[n - 1]).toBeLessThan(2 ** -126)
  }
})

test.each([1e-4, 1e-12, 1e-60])('a positive diagonal of %d beside larger entries stays in single precision', (tiny) => {
  const full = tabulate('float64', 6, 6, (i, j) => [i === j ? tiny : Number(Math.abs(i - j) === 1), 0])
  const b = [1, 2, 3, 4, 5, 6]
  for (const a of [full, sparse(full)]) {
    expectAccurate(a, b, solve(a, b, MIXED), { method: 'ldl', stage: expect.not.stringMatching('double') })
  }
})
