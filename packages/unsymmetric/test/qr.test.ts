import { gallery, multiply } from '@cholla/sparse'
import {
  errorOf,
  randomDense,
  randomPermutation,
  randomSparse,
  repeatUntilShared,
  sameBits,
  scrambled,
  sparseOf,
  storedEntries,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sparseQr } from '../src/index.ts'
import { DTYPES, fromRows, meshed } from './matrices.ts'
import { deficient, distance, expectFactors, expectLikeDense } from './qr-checks.ts'

const isSingle = (dtype) => dtype === 'float32' || dtype === 'complex64'
const ORDERINGS = ['auto', 'colamd', 'amd', 'nested-dissection', 'rcm', 'natural', 'given']

/** Random entries over a diagonal, which keeps it well conditioned. */
function tall(dtype, rows: number, cols: number, perColumn: number) {
  const diagonal = Array.from({ length: cols }, (_, j) => [j, j, [3, 1]])
  return sparseOf(dtype, rows, cols, [...storedEntries(randomSparse(dtype, rows, cols, perColumn)), ...diagonal])
}

test('any shape, rank, dtype and ordering gives the factors, the rank and the solutions of the dense QR', () => {
  const cases = fc.record({
    dtype: fc.constantFrom(...DTYPES),
    rows: fc.nat(45),
    cols: fc.nat(45),
    perColumn: fc.nat(5),
    dependent: fc.nat(6),
    name: fc.constantFrom(...ORDERINGS),
    seed: fc.nat(),
  })
  fc.assert(
    fc.property(cases, ({ dtype, rows, cols, perColumn, dependent, name, seed }) => {
      const a = deficient(dtype, rows, cols, perColumn, dependent, seed)
      const rankTolerance = isSingle(dtype) ? 1e-5 : 1e-11
      const ordering = name === 'given' ? randomPermutation(cols, seed) : name
      const factor = sparseQr(a, { ordering, rankTolerance })
      expectFactors(a, factor, 10 * rankTolerance)
      // Without a gap around the tolerance, two methods need not agree on the rank.
      fc.pre(sparseQr(a, { rankTolerance: isSingle(dtype) ? 1e-2 : 1e-5 }).rank === factor.rank)
      expectLikeDense(a, factor, isSingle(dtype) ? 3e-3 : 1e-7, { rankTolerance })
    }),
    { numRuns: 60 },
  )
})

test.each(DTYPES)('%s: fronts of many strips solve, with Q kept, discarded, or applied on the way', (dtype) => {
  const a = tall(dtype, 420, 330, 14)
  const x = randomDense(dtype, a.cols, 3)
  const rhs = multiply(a, x)
  const tolerance = isSingle(dtype) ? 1e-4 : 1e-12
  const [kept, bare] = [sparseQr(a), sparseQr(a, { keepQ: false, rhs })]
  for (const found of [kept.solve(rhs), bare.solve(rhs), bare.solveRhs()])
    expect(distance(found, x)).toBeLessThan(tolerance)
  expect(distance(bare.transformedRhs(), kept.multiplyQ(rhs, { operation: 'adjoint' }))).toBeLessThan(tolerance)
  expect(bare.stats.nnz).toBe(kept.stats.nnzL)
  expect(bare.stats.bytes).toBeLessThan(kept.stats.bytes)
})

test('a front too tall for the scratch, and right-hand sides too many for one strip', () => {
  const thin = tall('float64', 140_000, 9, 60_000)
  const x = randomDense('float64', 9, 2)
  expect(distance(sparseQr(thin).solve(multiply(thin, x)), x)).toBeLessThan(1e-13)
  const a = tall('float64', 300, 270, 10)
  const many = randomDense('float64', 270, 400)
  const rhs = multiply(a, many)
  const factor = sparseQr(a, { rhs })
  for (const found of [factor.solveRhs(), factor.solve(rhs)]) expect(distance(found, many)).toBeLessThan(1e-12)
})

test('the ordering that is given is the permutation, and R is triangular in it', () => {
  const a = meshed('complex128', 'laplace2d:9')
  const given = randomPermutation(a.cols)
  for (const [ordering, expected] of [
    [given, given],
    ['natural', given.toSorted()],
  ]) {
    const factor = sparseQr(a, { ordering })
    expect(factor.permutation).toEqual(expected)
    expectFactors(a, factor)
  }
})

test('symmetric storage, duplicates and the reference kernels give the same solution, and A stays as it was', () => {
  const a = gallery('laplace2d:7')
  const [before, b] = [structuredClone(a), randomDense('float64', a.rows, 1)]
  const x = sparseQr(a).solve(b)
  expect(a).toEqual(before)
  expect(distance(multiply(a, x), b)).toBeLessThan(1e-13)
  expect(distance(sparseQr(scrambled(a), { kernels: 'reference' }).solve(b), x)).toBeLessThan(1e-13)
})

test('threads give the same bits', () => {
  const a = deficient('float64', 900, 700, 4, 5)
  const rhs = randomDense('float64', a.rows, 2)
  const alone = sparseQr(a, { threads: 1, rhs })
  const work = () => {
    const factor = sparseQr(a, { threads: 3, rhs })
    expect(sameBits(factor.solve(rhs).data, alone.solve(rhs).data)).toBe(true)
    expect(sameBits(factor.transformedRhs().data, alone.transformedRhs().data)).toBe(true)
    return factor.stats.threads
  }
  repeatUntilShared(work, 3, 2)
})

test('refactor takes new values, another rank and a new rhs, and refuses another pattern', () => {
  const a = tall('float64', 150, 90, 4)
  const [first, second] = [1, 2].map((seed) => randomDense('float64', a.rows, 1, seed).data)
  const factor = sparseQr(a, { rhs: first })
  const emptied = { ...a, values: a.values.map((value, p) => (p < a.colPtr[50] ? 0 : 2 * value)) }
  factor.refactor(emptied)
  expect(factor.rank).toBe(40)
  expect(factor.solveRhs()).toEqual(sparseQr(emptied, { rhs: first }).solveRhs())
  factor.refactor(a, { rhs: second })
  expect(factor.solveRhs()).toEqual(sparseQr(a, { rhs: second }).solveRhs())
  for (const other of [tall('float64', 150, 90, 5), tall('float64', 151, 90, 4)]) {
    expect(errorOf(() => factor.refactor(other))).toMatchObject({ code: 'PATTERN_MISMATCH' })
    expect(errorOf(() => factor.solve(first))).toMatchObject({ name: 'ChollaError' })
  }
  factor.refactor(a)
  expect(factor.rank).toBe(90)
})

test('the semi-normal equations are corrected to the accuracy of Q, or refuse', () => {
  const läuchli = (small: number) =>
    fromRows([
      [1, 1, 1],
      [small, 0, 0],
      [0, small, 0],
      [0, 0, small],
    ])
  const x = randomDense('float64', 3, 1)
  const a = läuchli(1e-9)
  expect(distance(sparseQr(a, { keepQ: false }).solve(multiply(a, x)), x)).toBeLessThan(1e-6)
  const hilbert = fromRows(Array.from({ length: 20 }, (_, i) => Array.from({ length: 18 }, (_, j) => 1 / (i + j + 1))))
  const bare = sparseQr(hilbert, { keepQ: false, rankTolerance: 0 })
  expect(errorOf(() => bare.solve(randomDense('float64', 20, 1)))).toMatchObject({ code: 'SINGULAR' })
  for (const [rows, cols] of [
    [40, 25],
    [25, 40],
  ]) {
    const lacking = deficient('complex128', rows, cols, 4, 5)
    expectLikeDense(lacking, sparseQr(lacking, { keepQ: false }), 1e-10)
  }
})

test.each([1e-300, 1e300])('entries near %d neither overflow nor underflow', (scale) => {
  const a = deficient('float64', 30, 20, 4, 3)
  const b = randomDense('float64', 30, 1)
  const scaled = { ...a, values: a.values.map((value) => scale * value) }
  for (const keepQ of [true, false]) {
    const x = sparseQr(scaled, { keepQ }).solve({ ...b, data: b.data.map((value) => scale * value) })
    expect(distance(x, sparseQr(a).solve(b))).toBeLessThan(1e-12)
  }
})

test('with no tolerance, columns of any size count, and rcond tells of them', () => {
  const graded = fromRows([
    [1e100, 0],
    [0, 1e-100],
  ])
  const factor = sparseQr(graded, { rankTolerance: 0 })
  expect(factor.solve([1e100, 1e-100])).toEqual(Float64Array.of(1, 1))
  expect(Math.log10(factor.rcond())).toBeCloseTo(-200, 1)
  expect([sparseQr(graded).rank, sparseQr(graded).rcond()]).toEqual([1, 0])
})

test.each(['auto', 'amd'])('a dense row is refused by its size, without forming AᴴA: %s', (ordering) => {
  const n = 50_000
  const entries = Array.from({ length: 2 * n }, (_, k) => [Math.min(k, n), k % n, [1, 0]])
  const a = sparseOf('float64', n + 1, n, entries)
  expect(errorOf(() => sparseQr(a, { ordering, maxFactorBytes: 1e9 }))).toMatchObject({ code: 'TOO_LARGE' })
})

test('progress comes in order and ends at 1', () => {
  const seen = []
  sparseQr(tall('float64', 30, 20, 3), { onProgress: (progress) => seen.push(progress) })
  expect([seen[0], seen.at(-1)]).toEqual([
    { phase: 'order', fraction: 0 },
    { phase: 'factor', fraction: 1 },
  ])
})

test('bad input is refused by name', () => {
  const a = tall('float64', 4, 3, 2)
  const [factor, b] = [sparseQr(a, { keepQ: false }), [1, 2, 3, 4]]
  for (const [action, words] of [
    [() => sparseQr(toDense(a)), 'A'],
    [() => sparseQr({ ...a, values: a.values.map(() => Number.NaN) }), 'NaN'],
    [() => sparseQr(a, { keepq: false }), 'keepq'],
    [() => sparseQr(a, { keepQ: 0 }), 'keepQ'],
    [() => sparseQr(a, { ordering: 'matching' }), 'colamd'],
    [() => sparseQr(a, { ordering: [0, 1, 2, 3] }), 'length 3'],
    [() => sparseQr(a, { rankTolerance: 1 }), 'rankTolerance'],
    [() => sparseQr(a, { rhs: [1, 2, 3] }), 'rhs'],
    [() => sparseQr(a, { maxFactorBytes: 10 }), 'maxFactorBytes'],
    [() => factor.solve([1, 2, 3, Infinity]), 'Infinity'],
    [() => factor.solve(b, { operation: 'adjoint' }), 'length 3'],
    [() => factor.solve(b, { operation: 'inverse' }), 'operation'],
    [() => factor.multiplyQ(b), 'keepQ'],
    [() => factor.solveRhs(), 'option rhs'],
  ])
    expect(errorOf(action)).toMatchObject({ name: 'ChollaError', message: expect.stringContaining(words) })
})
