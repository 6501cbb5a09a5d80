import { gallery, permute } from '@cholla/sparse'
import { analyze } from '@cholla/symbolic'
import {
  ALL_DTYPES,
  ALL_SHAPES,
  backwardErrorOf,
  definiteWithPattern,
  entryAt,
  errorOf,
  factorRatio,
  oneNormOf,
  RATIO_LIMIT,
  randomDense,
  randomPermutation,
  randomSparseDefinite,
  roundoffOf,
  shapedDefinite,
  solveRatio,
  tabulate,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sparseCholesky } from '../src/index.ts'

const dtypes = fc.constantFrom(...ALL_DTYPES)

function checkFactor(a, options) {
  const n = a.rows
  const factor = sparseCholesky(a, options)
  const [full, lower, p] = [toDense(a), factor.lower(), factor.permutation]
  const l = toDense(lower)
  expect(
    factorRatio(
      tabulate(a.dtype, n, n, (i, j) => entryAt(full, p[i], p[j])),
      l,
    ),
  ).toBeLessThan(RATIO_LIMIT)
  expect(lower.colPtr[n]).toBe(factor.stats.nnzL)
  const logDet = Array.from(p).reduce((sum, _, k) => sum + 2 * Math.log(entryAt(l, k, k)[0]), 0)
  expect(factor.logDet()).toBeCloseTo(logDet, 9)
  const { mantissa, exponent } = factor.determinant()
  expect(Math.log(mantissa) + exponent * Math.LN10).toBeCloseTo(logDet, 9)
  for (const cols of [0, 1, 2, 11]) {
    const b = randomDense(a.dtype, n, cols, cols, 1)
    expect(solveRatio(full, factor.solve(b), b)).toBeLessThan(RATIO_LIMIT)
  }
  return factor
}

test("random matrices meet LAPACK's ratios under every ordering and on both kernel sets", () => {
  const orderings = fc.constantFrom('amd', 'natural', 'given')
  const kernelSets = fc.constantFrom('simd', 'reference')
  fc.assert(
    fc.property(dtypes, fc.nat(90), fc.nat(4), orderings, kernelSets, (dtype, n, perColumn, name, kernels) => {
      const given = name === 'natural' ? Int32Array.from({ length: n }, (_, k) => k) : randomPermutation(n, n)
      const ordering = name === 'given' ? given : name
      const factor = checkFactor(randomSparseDefinite(dtype, n, perColumn, n), { ordering, kernels })
      if (name !== 'amd') expect(factor.permutation).toEqual(given)
    }),
  )
})

test.each(ALL_SHAPES)('a matrix of shape %s', (shape) => {
  for (const ordering of ['amd', 'natural']) checkFactor(shapedDefinite('complex128', shape, 60), { ordering })
})

test('the factor of tiled fronts is extracted whole', () => {
  checkFactor(
    definiteWithPattern('float64', 480, (j) =>
      Array.from({ length: 479 - j }, (_, k) => j + 1 + k).filter((i) => j >= 40 || (i >= 60 && (i + j) % 20)),
    ),
    { ordering: 'natural' },
  )
})

test.each(ALL_DTYPES)('%s with tiled fronts solves for one and for many right-hand sides', (dtype) => {
  const a = randomSparseDefinite(dtype, 2500, 3)
  const factor = sparseCholesky(a)
  expect(factor.stats.nnzL).toBeGreaterThan(600 ** 2 / 2)
  for (const cols of [1, 70]) {
    const b = randomDense(dtype, a.rows, cols)
    expect(backwardErrorOf(a, factor.solve(b), b)).toBeLessThan(RATIO_LIMIT * roundoffOf(dtype))
  }
})

test.each(['float64', 'complex64'])('many right-hand sides in %s pass through many windows of unknowns', (dtype) => {
  const side = 90
  const a = definiteWithPattern(dtype, side ** 2, (j) => [j + 1, j + side].filter((i) => i < side ** 2))
  const factor = sparseCholesky(a, { threads: 1 })
  for (const cols of [3, 27, 64]) {
    const b = randomDense(dtype, a.rows, cols)
    expect(backwardErrorOf(a, factor.solve(b), b)).toBeLessThan(RATIO_LIMIT * roundoffOf(dtype))
  }
})

test('logDet of a grid is the sum over its known eigenvalues', () => {
  const k = 20
  const mode = Array.from({ length: k }, (_, i) => 2 - 2 * Math.cos(((i + 1) * Math.PI) / (k + 1)))
  let expected = 0
  for (const x of mode) for (const y of mode) for (const z of mode) expected += Math.log(x + y + z)
  for (const ordering of ['amd', 'natural']) {
    expect(sparseCholesky(gallery(`laplace3d:${k}`), { ordering }).logDet()).toBeCloseTo(expected, 7)
  }
})

test('rcond is within a small factor of the true value', () => {
  fc.assert(
    fc.property(dtypes, fc.integer({ min: 1, max: 40 }), (dtype, n) => {
      const a = randomSparseDefinite(dtype, n, 2, n)
      const factor = sparseCholesky(a)
      const inverse = factor.solve(tabulate(dtype, n, n, (i, j) => [i === j ? 1 : 0, 0]))
      const ratio = factor.rcond() * oneNormOf(toDense(a)) * oneNormOf(inverse)
      expect(ratio).toBeGreaterThan(0.999)
      expect(ratio).toBeLessThan(4)
    }),
  )
})

test('an analysis predicts the factor exactly, also after a structuredClone', () => {
  const a = gallery('laplace2d:40')
  const analysis = structuredClone(analyze(a))
  const { nnzL, flops, bytes } = analysis
  expect(sparseCholesky(a, { analysis }).stats).toMatchObject({ nnzL, flops, bytes })
  const other = permute(a, randomPermutation(a.rows))
  expect(errorOf(() => sparseCholesky(other, { analysis }))).toMatchObject({ code: 'PATTERN_MISMATCH' })
  expect(errorOf(() => sparseCholesky(a, { analysis, ordering: 'amd' }))).toMatchObject({ code: 'INVALID_ARGUMENT' })
})

test("a bad pivot is named in the caller's numbering", () => {
  fc.assert(
    fc.property(fc.nat(199), (index) => {
      const a = randomSparseDefinite('float64', 200, 2)
      a.values[a.colPtr[index]] = -1
      expect(errorOf(() => sparseCholesky(a))).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index })
    }),
    { numRuns: 20 },
  )
})
