import { gallery, multiply, sparse } from '@cholla/sparse'
import {
  ALL_DTYPES,
  adjointOf,
  backwardErrorOf,
  differenceOf,
  entryAt,
  errorOf,
  oneNormOf,
  productOf,
  randomDense,
  randomPermutation,
  repeatUntilShared,
  roundoffOf,
  saddlePoint,
  sameBits,
  tabulate,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sparseCholesky, sparseLdl } from '../src/index.ts'

const dtypes = fc.constantFrom(...ALL_DTYPES)
const doubles = fc.constantFrom('float64', 'complex128')
const shapes = fc
  .tuple(fc.integer({ min: 1, max: 40 }), fc.nat(40), fc.constantFrom(1, 1e-3), fc.nat(3), fc.nat())
  .map(([unknowns, constraints, weight, perColumn, seed]) => ({
    unknowns,
    constraints: Math.min(unknowns, constraints),
    weight,
    perColumn,
    seed,
  }))

/** Entries of L reach 100, so L D Lᴴ can be 10⁴ times A, and a solve without refinement loses as much. */
const GROWTH = 30 * 1e4

function checkSolves(a, factor, sides = [1, 9]) {
  for (const cols of sides) {
    const b = multiply(a, randomDense(a.dtype, a.rows, cols))
    expect(backwardErrorOf(a, factor.solve(b), b)).toBeLessThan(GROWTH * roundoffOf(a.dtype))
  }
}

/** Checks (A + E)(p, p) = L D Lᴴ, or L D Lᵀ. */
function checkProduct(a, factor, shift = () => 0) {
  const [full, l, e, p] = [toDense(a), toDense(factor.lower()), toDense(factor.perturbations()), factor.permutation]
  const flipped = factor.inertia ? adjointOf(l) : tabulate(l.dtype, l.rows, l.rows, (i, j) => entryAt(l, j, i))
  const ld = productOf(l, toDense(factor.blockDiagonal()))
  const expected = tabulate('complex128', a.rows, a.rows, (i, j) => {
    const [[re, im], [dRe, dIm]] = [entryAt(full, p[i], p[j]), entryAt(e, p[i], p[j])]
    return [re + dRe + (i === j ? shift(p[i]) : 0), im + dIm]
  })
  const allowed = 30 * a.rows * roundoffOf(a.dtype) * oneNormOf(ld) * oneNormOf(flipped)
  expect(oneNormOf(differenceOf(productOf(ld, flipped), expected))).toBeLessThanOrEqual(allowed)
}

test('saddle points give their inertia and factors, under any ordering, scaling and kernel set', () => {
  const choices = fc.record({
    kernels: fc.constantFrom('simd', 'reference'),
    scaling: fc.constantFrom('auto', 'none', 'ruiz-infinity'),
    threshold: fc.constantFrom(0.01, 0.5),
  })
  fc.assert(
    fc.property(dtypes, shapes, choices, fc.boolean(), (dtype, shape, options, scrambles) => {
      const a = saddlePoint(dtype, shape)
      const factor = sparseLdl(a, { ...options, ordering: scrambles ? randomPermutation(a.rows) : 'amd' })
      expect(factor.inertia).toEqual({ positive: shape.unknowns, negative: shape.constraints, zero: 0 })
      expect(Math.sign(factor.determinant().mantissa)).toBe((-1) ** shape.constraints)
      checkProduct(a, factor)
      checkSolves(a, factor)
    }),
  )
})

test('complex symmetric matrices are factored without conjugates', () => {
  fc.assert(
    fc.property(fc.constantFrom('complex64', 'complex128'), shapes, (dtype, shape) => {
      const a = { ...saddlePoint(dtype, shape), symmetry: 'symmetric' }
      a.values[1] = 0.5
      const factor = sparseLdl(a)
      expect(factor.inertia).toBeUndefined()
      checkProduct(a, factor)
      checkSolves(a, factor)
    }),
    { numRuns: 25 },
  )
})

test('repeated constraints are counted, and only a consistent system is solved', () => {
  fc.assert(
    fc.property(doubles, shapes, fc.integer({ min: 1, max: 5 }), (dtype, shape, wanted) => {
      fc.pre(shape.constraints > 0)
      const repeated = Math.min(wanted, shape.constraints)
      const a = saddlePoint(dtype, { ...shape, repeated })
      const factor = sparseLdl(a)
      expect(factor.inertia).toEqual({ positive: shape.unknowns, negative: shape.constraints, zero: repeated })
      expect([factor.rank, factor.rcond(), factor.logDet()]).toEqual([a.rows - repeated, 0, -Infinity])
      checkSolves(a, factor)
      expect(errorOf(() => factor.solve(randomDense(dtype, a.rows, 1)))).toMatchObject({ code: 'SINGULAR' })
    }),
    { numRuns: 30 },
  )
})

test.each([
  ['float64', { unknowns: 900, constraints: 700, perColumn: 4, weight: 1e-3, repeated: 3 }],
  ['float64', { unknowns: 800, constraints: 800, perColumn: 4, weight: 0 }],
  ['complex128', { unknowns: 700, constraints: 500, perColumn: 4, weight: 1e-2 }],
  ['float32', { unknowns: 900, constraints: 400, perColumn: 4 }],
])('large fronts of %s %j pivot to the same bits on one to four threads', (dtype, shape) => {
  const a = saddlePoint(dtype, shape)
  const options = { ordering: 'auto', scaling: 'none', threshold: 0.1 }
  const alone = sparseLdl(a, { ...options, threads: 1 })
  expect(alone.inertia).toEqual({ positive: shape.unknowns, negative: shape.constraints, zero: shape.repeated ?? 0 })
  expect(alone.pivoting.delayed).toBeGreaterThan(0)
  checkSolves(a, alone)
  const b = multiply(a, randomDense(dtype, a.rows, 1))
  for (const threads of [2, 4]) {
    const factor = sparseLdl(a, { ...options, threads })
    const refactor = () => {
      factor.refactor(a)
      expect(sameBits(factor.solve(b).data, alone.solve(b).data)).toBe(true)
      return factor.stats.threads
    }
    repeatUntilShared(refactor, threads, 1)
  }
})

/** [0 I; I 0] plus small dense coupling: every pivot is a pair whose columns are half the matrix apart. */
test('pairs form across the edges of block columns', () => {
  const half = 301
  const noise = randomDense('float64', 2 * half, 2 * half).data
  const [row, col, values] = [[], [], []]
  for (let j = 0; j < 2 * half; j++) {
    for (let i = j + 1; i < 2 * half; i++) {
      row.push(i)
      col.push(j)
      values.push(i === j + half ? 1 : 1e-4 * noise[i + 2 * half * j])
    }
  }
  const a = sparse({ rows: 2 * half, cols: 2 * half, row, col, values, symmetry: 'symmetric' })
  const factor = sparseLdl(a, { ordering: 'natural' })
  expect(factor.pivoting.twoByTwo).toBe(half)
  expect(factor.inertia).toEqual({ positive: half, negative: half, zero: 0 })
  checkSolves(a, factor)
})

test('storage grows when every pivot is delayed to the root', () => {
  // Leaves with a zero diagonal hang on the vertices of a path, which come last.
  const k = 450
  const leaves = Array.from({ length: k }, (_, i) => i)
  const row = [...leaves.map((i) => k + i), ...leaves.slice(1).map((i) => k + i), ...leaves.slice(1)]
  const col = [...leaves, ...leaves.slice(1).map((i) => k + i - 1), ...leaves.slice(1).map((i) => i - 1)]
  const values = row.map((_, at) => (at < k ? 1 : 1e-6))
  const a = sparse({ rows: 2 * k, cols: 2 * k, row, col, values, symmetry: 'symmetric' })
  const factor = sparseLdl(a, { ordering: 'natural', scaling: 'none' })
  expect(factor.pivoting.delayed).toBeGreaterThan(k)
  expect(factor.inertia).toEqual({ positive: k, negative: k, zero: 0 })
  checkSolves(a, factor)
})

test('a chain of constraints with two unknowns to spare is solved without exploding', () => {
  const k = 700
  const row = Array.from({ length: 3 * k }, (_, at) => k + 2 + Math.floor(at / 3))
  const col = row.map((i, at) => i - k - 2 + (at % 3))
  const values = row.map((_, at) => (at % 3 === 1 ? 4 : 1))
  const a = sparse({ rows: 2 * k + 2, cols: 2 * k + 2, row, col, values, symmetry: 'symmetric' })
  const factor = sparseLdl(a, { ordering: 'amd' })
  expect(factor.inertia).toEqual({ positive: k, negative: k, zero: 2 })
  expect(oneNormOf(factor.solve(multiply(a, randomDense('float64', a.rows, 1))))).toBeLessThan(10 * a.rows)
})

test('static pivoting delays nothing, and reports what it added', () => {
  const a = saddlePoint('float64', { unknowns: 60, constraints: 50 })
  const ordering = Array.from({ length: a.rows }, (_, k) => a.rows - 1 - k)
  const factor = sparseLdl(a, { ordering, staticPivoting: 1e-4 })
  expect(sparseLdl(a, { ordering }).pivoting.delayed).toBeGreaterThan(0)
  expect(factor.pivoting.delayed).toBe(0)
  expect(factor.perturbations().values.length).toBeGreaterThan(0)
  checkProduct(a, factor)
})

test('given signs, a regularised saddle point is factored in any order', () => {
  fc.assert(
    fc.property(doubles, shapes, fc.constantFrom('none', 'auto'), (dtype, shape, scaling) => {
      const a = saddlePoint(dtype, shape)
      const signs = Array.from({ length: a.rows }, (_, i) => (i < shape.unknowns ? 1 : -1))
      const factor = sparseLdl(a, { signs, scaling, regularization: 1e-3, ordering: randomPermutation(a.rows) })
      expect(factor.pivoting).toEqual({ twoByTwo: 0, delayed: 0 })
      expect(factor.perturbations().values).toHaveLength(0)
      checkProduct(a, factor, (i) => 1e-3 * signs[i])
    }),
    { numRuns: 20 },
  )
  const wrong = sparseLdl(sparse({ rows: 1, cols: 1, row: [0], col: [0], values: [2] }), {
    signs: [-1],
    staticPivoting: 0.5,
  })
  expect([...wrong.perturbations().values]).toEqual([-3])
})

test('on a definite matrix it agrees with Cholesky, with or without signs', () => {
  const a = gallery('laplace3d:22')
  const cholesky = sparseCholesky(a)
  for (const options of [{}, { signs: new Int8Array(a.rows).fill(1) }]) {
    const factor = sparseLdl(a, options)
    expect(factor.logDet()).toBeCloseTo(cholesky.logDet(), 7)
    expect(factor.rcond()).toBeCloseTo(cholesky.rcond(), 10)
  }
})

test.each([
  [{ threshold: 0.6 }, /threshold/],
  [{ zeroTolerance: -1 }, /zeroTolerance/],
  [{ signs: [1, 0, 1, 1] }, /signs\[1\]/],
  [{ regularization: 1 }, /needs signs/],
  [{ staticPivoting: 'yes' }, /staticPivoting/],
  [{ scaling: 'mc64' }, /mc64/],
])('the options %j are refused', (options, message) => {
  const error = errorOf(() => sparseLdl(gallery('laplace2d:2'), options))
  expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) })
})

test('empty and zero matrices factor', () => {
  for (const n of [0, 3]) {
    const factor = sparseLdl(sparse({ rows: n, cols: n, row: [], col: [], values: [] }))
    expect(factor.inertia).toEqual({ positive: 0, negative: 0, zero: n })
    expect([...factor.solve(new Float64Array(n))]).toEqual(Array(n).fill(0))
  }
})
