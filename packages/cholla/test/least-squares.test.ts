import {
  ALL_DTYPES,
  differenceOf,
  errorOf,
  randomDense,
  randomPermutation,
  randomSparse,
  sparseOf,
  toDense,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { analyze, gallery, norm, solve } from '../src/index.ts'

const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

test.each(ALL_DTYPES)('%s: a sparse matrix of any shape gets the solution of its dense form', (dtype) => {
  for (const [rows, cols, perColumn] of [
    [40, 15, 5],
    [15, 40, 4],
    [12, 20, 1],
    [5, 3, 0],
    [0, 3, 0],
    [3, 0, 0],
  ]) {
    const a = randomSparse(dtype, rows, cols, perColumn)
    const b = randomDense('complex128', rows, 2)
    const expected = solve(toDense(a), b)
    for (const [ordering, name] of [
      ['auto', 'colamd'],
      ['amd', 'amd'],
      [randomPermutation(cols), 'given'],
    ]) {
      const solution = solve(a, b, { ordering })
      expect(solution).toMatchObject({ method: 'qr', ordering: name, rank: expected.rank })
      expect(codesOf(solution)).toEqual(codesOf(expected))
      expect(solution.residualNorm).toBeCloseTo(expected.residualNorm, 4)
      const tolerance = dtype === 'float32' || dtype === 'complex64' ? 1e-5 : 1e-13
      expect(norm(differenceOf(solution.x, expected.x), 'max')).toBeLessThanOrEqual(tolerance * norm(expected.x, 'max'))
    }
  }
})

test('a rank that may be too high gets a warning', () => {
  const n = 400
  const path = Array.from({ length: 2 * n - 2 }, (_, k) => [k >> 1, (k + 1) >> 1, [k % 2 ? -1 : 1, 0]])
  const a = sparseOf('float64', n + 1, n, [...path, [n, 0, [1e-7, 0]]])
  const b = randomDense('float64', n + 1, 1)
  expect(codesOf(solve(a, b))).toEqual([])
  const { warnings } = solve(a, b, { rankTolerance: 1e-8 })
  expect(warnings).toEqual([{ code: 'ILL_CONDITIONED', message: expect.stringContaining('rank may be below 400') }])
})

test('options for square matrices are refused, and the limit on memory holds', () => {
  const [a, b] = [randomSparse('float64', 4, 3, 2), [1, 2, 3, 4]]
  for (const options of [{ analysis: analyze(gallery('laplace2d:2')) }, { threshold: 0.1 }, { symmetry: 'symmetric' }])
    expect(errorOf(() => solve(a, b, options)).message).toMatch(/is for square matrices, and A is 4 × 3/)
  expect(errorOf(() => solve(a, b, { ordering: 'matching' }))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(errorOf(() => solve(a, b, { maxFactorBytes: 10 }))).toMatchObject({ code: 'TOO_LARGE' })
})
