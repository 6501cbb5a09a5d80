import {
  ALL_DTYPES,
  allEntries,
  backwardErrorOf,
  errorOf,
  randomDense,
  roundoffOf,
  saddlePoint,
  sparseOf,
  toDense,
  withBothTriangles,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { gallery, ldl, multiply, pivotedCholesky, solve, sparse } from '../src/index.ts'

const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

/** The Laplacian of a k × k grid with nothing held fixed. Its null vector is constant. */
function neumann(k, weight) {
  const links = allEntries(gallery(`laplace2d:${k}`)).filter(([i, j]) => i > j)
  const entries = links.flatMap(([i, j]) => [
    [i, j, [-weight, 0]],
    [i, i, [weight, 0]],
    [j, j, [weight, 0]],
  ])
  return sparseOf('float64', k * k, k * k, entries, 'symmetric')
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const shape = { unknowns: 40, constraints: 15 }

  test('a saddle point is solved, with its inertia', () => {
    const [a, b] = [saddlePoint(dtype, shape), randomDense('complex128', 55, 3)]
    const inertia = { positive: 40, negative: 15, zero: 0 }
    expect(ldl(a, { threshold: 0.1, scaling: 'none' }).inertia).toEqual(inertia)
    for (const options of [{}, { triangle: 'upper' }, { threshold: 0.5 }]) {
      const solution = solve(withBothTriangles(a), b, options)
      expect(solution).toMatchObject({ method: 'ldl', inertia, warnings: [] })
      expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(40 * roundoffOf(dtype))
    }
  })

  test('repeated constraints give a warning if they agree, and an error if not', () => {
    const a = saddlePoint(dtype, { ...shape, repeated: 2 })
    const b = multiply(a, randomDense(dtype, 57, 2))
    const solution = solve(a, b)
    expect([solution.rank, ...codesOf(solution)]).toEqual([55, 'SINGULAR'])
    expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(40 * roundoffOf(dtype))
    expect(errorOf(() => solve(a, randomDense(dtype, 57, 1)))).toMatchObject({ code: 'SINGULAR' })
  })
})

test('a complex symmetric matrix has no inertia, whichever way it is stored', () => {
  const entries = allEntries(gallery('laplace2d:5')).map(([i, j, [re]]) => [i, j, [re, 0.3]])
  const [a, b] = [sparseOf('complex128', 25, 25, entries), randomDense('complex128', 25, 1)]
  for (const options of [{}, { triangle: 'upper', symmetry: 'symmetric' }, { precision: 'mixed' }]) {
    const { x, method, inertia } = solve(a, b, options)
    expect([method, inertia]).toEqual(['ldl', undefined])
    expect(backwardErrorOf(a, x, b)).toBeLessThan(5e-15)
  }
})

test('LDLᵀ takes over the analysis of a Cholesky factorization that fails', () => {
  const entries = allEntries(gallery('laplace2d:6')).map(([i, j, [re]]) => [i, j, [i === j ? 1 : re, 0]])
  const starts = []
  const onProgress = ({ phase, fraction }) => fraction === 0 && starts.push(phase)
  const { method } = solve(sparseOf('float64', 36, 36, entries), new Array(36).fill(1), { onProgress })
  expect([method, starts.filter((phase) => phase === 'analyze').length]).toEqual(['ldl', 1])
})

test.each(['double', 'mixed'])('in %s precision a Neumann Laplacian never passes as regular', (precision) => {
  for (const k of [2, 3, 5, 8, 20]) {
    for (const weight of [1, 0.1, 0.7, 3]) {
      const a = neumann(k, weight)
      const b = multiply(a, randomDense('float64', k * k, 1).data)
      const solution = solve(a, b, { precision })
      expect(codesOf(solution)).toEqual([expect.stringMatching(/SINGULAR|ILL_CONDITIONED/)])
      expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(5e-15)
      expect(errorOf(() => solve(a, new Array(k * k).fill(1), { precision }))).toMatchObject({ code: 'SINGULAR' })
    }
  }
})

test('a large x does not hide an equation 0 = 1', () => {
  const diagonal = [1, 1e-30].map((value, i) => [i, i, [value, 0]])
  const a = sparseOf('float64', 3, 3, diagonal, 'symmetric')
  for (const form of [a, toDense(a)]) {
    expect(codesOf(solve(form, [1, 1, 0]))).toEqual(['SINGULAR'])
    expect(errorOf(() => solve(form, [1, 1, 1]))).toMatchObject({ code: 'SINGULAR' })
  }
})

test('a tiny pivot is kept if the solution needs it', () => {
  const entries = [-1, 1, -1 - 2 ** -52].map((value, k) => [k > 0 ? 1 : 0, k >> 1, [value, 0]])
  const [a, b] = [sparseOf('float64', 2, 2, entries, 'symmetric'), [1, -1 + 1e-10]]
  const solution = solve(a, b)
  expect(codesOf(solution)).toEqual(['ILL_CONDITIONED'])
  expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(5e-15)
})

test('perturbed pivots are made up for, and do not hide a singular matrix', () => {
  const signs = Array.from({ length: 55 }, (_, i) => (i < 40 ? 1 : -1))
  const [a, b] = [saddlePoint('float64', { unknowns: 40, constraints: 15 }), randomDense('float64', 55, 1)]
  for (const options of [{ staticPivoting: true }, { signs, regularization: 1e-6 }]) {
    const solution = solve(a, b, options)
    expect(solution.warnings).toEqual([])
    expect(backwardErrorOf(a, solution.x, b)).toBeLessThan(5e-15)
  }
  expect(codesOf(solve(neumann(4, 1), new Array(16).fill(1), { staticPivoting: true }))).toContain('ILL_CONDITIONED')
})

test('the options of sparse LDLᵀ are checked, and refused for a dense matrix', () => {
  const [a, b] = [gallery('laplace2d:2'), [1, 2, 3, 4]]
  expect(errorOf(() => solve(a, b, { threshold: 2 })).message).toMatch(/threshold must be/)
  expect(errorOf(() => solve(a, b, { symmetry: 'skew' })).message).toMatch(/symmetry must be/)
  expect(errorOf(() => solve(toDense(a), b, { threshold: 0.1 })).message).toMatch(/for sparse matrices/)
  expect(errorOf(() => ldl(a, { tolerance: 0 })).message).toMatch(/no option 'tolerance'.*zeroTolerance/)
})

test.each([1e-9, 1, 1e9])('zeroTolerance is relative, for a dense matrix as for a sparse one: size %d', (size) => {
  const a = sparse({
    rows: 2,
    cols: 2,
    row: [0, 1, 0, 1],
    col: [0, 0, 1, 1],
    values: [1, 1, 1, 1 + 1e-6].map((v) => size * v),
  })
  for (const [zeroTolerance, rank] of [
    [1e-5, 1],
    [1e-7, 2],
  ]) {
    const factors = [
      ldl(a, { zeroTolerance }),
      ldl(toDense(a), { zeroTolerance }),
      pivotedCholesky(toDense(a), { zeroTolerance }),
    ]
    expect(factors.map((factor) => factor.rank)).toEqual([rank, rank, rank])
  }
})
