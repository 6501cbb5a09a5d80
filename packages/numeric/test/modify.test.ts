import { add, adjoint, gallery, mapEntries, multiply, sparse } from '@cholla/sparse'
import {
  ALL_DTYPES,
  backwardErrorOf,
  errorOf,
  factorRatio,
  RATIO_LIMIT,
  randomDense,
  randomSparse,
  randomSparseDefinite,
  roundoffOf,
  sameBits,
  shapedDefinite,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sparseCholesky } from '../src/index.ts'
import { partOf } from './checks.ts'

const plusGram = (a, x, beta = 1) => add(a, multiply(x, adjoint(x)), { beta })

function expectFactorOf(factor, a) {
  const p = [...factor.permutation]
  expect(factorRatio(partOf(toDense(a), p, p), toDense(factor.lower()))).toBeLessThan(RATIO_LIMIT)
}

describe.each(ALL_DTYPES)('in %s', (dtype) => {
  test('an update and a downdate give the factor and the pattern of the changed matrix', () => {
    const sizes = [fc.integer({ min: 1, max: 40 }), fc.nat(20), fc.nat(3), fc.nat()]
    fc.assert(
      fc.property(...sizes, fc.constantFrom('auto', 'natural', 'rcm'), (n, rank, perColumn, seed, ordering) => {
        const [a, x] = [randomSparseDefinite(dtype, n, 1, seed), randomSparse(dtype, n, rank, perColumn, seed + 1)]
        const factor = sparseCholesky(a, { ordering })
        const permutation = factor.permutation.slice()
        factor.update(seed % 2 ? x : toDense(x))
        const changed = plusGram(a, x)
        const fresh = sparseCholesky(changed, { ordering: permutation })
        expectFactorOf(factor, changed)
        expect([factor.permutation, factor.stats.nnzL]).toEqual([permutation, fresh.stats.nnzL])
        expect(Math.abs(Math.log(factor.rcond() / fresh.rcond()))).toBeLessThan(Math.log(5))
        factor.downdate(x)
        expectFactorOf(factor, a)
      }),
      { numRuns: 30 },
    )
  })

  test('large fronts follow, within the pattern and beyond it', () => {
    const a = mapEntries(gallery('laplace3d:15'), (value) => value, { dtype })
    const b = randomDense(dtype, a.rows, 1)
    const factor = sparseCholesky(a, { ordering: 'nested-dissection' })
    const before = factor.stats.nnzL
    const edge = sparse({ rows: a.rows, cols: 1, row: [0, 1], col: [0, 0], values: [1, -1] })
    const far = randomSparse(dtype, a.rows, 3, 90)
    let changed = a
    for (const x of [edge, far]) {
      factor.update(x)
      changed = plusGram(
        changed,
        mapEntries(x, (value) => value, { dtype }),
      )
      expect(factor.stats.nnzL > before).toBe(x === far)
      expect(backwardErrorOf(changed, factor.solve(b), b)).toBeLessThan(30 * roundoffOf(dtype))
    }
    for (const next of [changed, a]) {
      factor.refactor(next)
      expect(backwardErrorOf(next, factor.solve(b), b)).toBeLessThan(30 * roundoffOf(dtype))
    }
  })

  test.each(['chain', 'full'])('a downdate that fails late leaves a %s factor as it was', (shape) => {
    const a = shapedDefinite(dtype, shape, shape === 'full' ? 400 : 30)
    const factor = sparseCholesky(a)
    const [before, stats] = [factor.lower(), factor.stats]
    const x = toDense(randomSparse(dtype, a.rows, 20, 2))
    for (const at of x.data.keys()) x.data[at] /= 10
    x.data[x.data.length - 2] = 100
    expect(errorOf(() => factor.downdate(x))).toMatchObject({
      code: 'NOT_POSITIVE_DEFINITE',
      index: expect.any(Number),
    })
    expect([sameBits(factor.lower().values, before.values), factor.stats]).toEqual([true, stats])
  })

  test('a clone and its original change apart', () => {
    const [a, x] = [randomSparseDefinite(dtype, 30, 2), randomSparse(dtype, 30, 2, 1)]
    const original = sparseCholesky(a)
    const copy = original.clone()
    expect(copy.rcond()).toBe(original.rcond())
    original.update(x)
    expectFactorOf(copy, a)
    copy.refactor(a, { shift: 1 })
    expectFactorOf(original, plusGram(a, x))
  })
})

test('a change that is refused leaves the factor usable', () => {
  const factor = sparseCholesky(gallery('laplace2d:2'))
  const codeOf = (x) => errorOf(() => factor.update(x)).code
  const refused = [[1, 2], randomSparse('float64', 5, 1, 1), randomSparse('complex128', 4, 1, 1), null]
  expect(refused.map(codeOf)).toEqual(Array(4).fill('INVALID_ARGUMENT'))
  expect(
    [
      [Number.NaN, 0, 0, 0],
      [1e200, 0, 0, 0],
    ].map(codeOf),
  ).toEqual(['NON_FINITE', 'NON_FINITE'])
  expectFactorOf(factor, gallery('laplace2d:2'))
})
