import { type DenseMatrix, type DType, dense } from '@cholla/core'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  differenceOf,
  entryAt,
  errorOf,
  factorRatio,
  lapackTestMatrices,
  oneNormOf,
  type Pair,
  productOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  roundoffOf,
  sameBits,
  setEntry,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { definiteness, denseCholesky, pocon, porfs, potrf, potri, potrs } from '../src/index.ts'
import { OPERATIONS, operated } from './blas-support.ts'

const dtypes = fc.constantFrom(...ALL_DTYPES)
const isSingle = (dtype: DType) => roundoffOf(dtype) > 1e-10
const columnOf = (dtype: DType, data: ArrayLike<number>) =>
  dense({ rows: data.length / (dtype.startsWith('complex') ? 2 : 1), cols: 1, data, dtype })

test('products and solves with L, its transpose and its adjoint', () => {
  fc.assert(
    fc.property(dtypes, fc.nat(40), fc.nat(3), fc.constantFrom(...OPERATIONS), (dtype, n, cols, operation) => {
      const factor = denseCholesky(randomDefinite(dtype, n, n))
      const t = operated(factor.lower(), operation)
      const x = randomDense(dtype, n, cols, 2, 1)
      expect(solveRatio(t, x, factor.multiplyLower(x, { operation }))).toBeLessThan(RATIO_LIMIT)
      expect(solveRatio(t, factor.solveLower(x, { operation }), x)).toBeLessThan(RATIO_LIMIT)
    }),
  )
})

test('determinants far outside the range of a number', () => {
  for (const power of [-300, 0, 300]) {
    const a = tabulate('float64', 10, 10, (i, j) => [2 * 10 ** power * (Math.min(i, j) + 1), 0])
    expect(denseCholesky(a).determinant()).toEqual({ mantissa: expect.closeTo(1.024, 12), exponent: 3 + 10 * power })
  }
  expect(denseCholesky(dense([])).determinant()).toEqual({ mantissa: 1, exponent: 0 })
})

/** Pascal's matrix, turned by powers of i if complex. It and its products with small integers are exact. */
function pascal(dtype: DType, n: number, scale: number): DenseMatrix {
  const binomial = (i: number, j: number): number => (j === 0 ? 1 : (binomial(i, j - 1) * (i + j)) / j)
  const turns: Pair[] = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ]
  return tabulate(dtype, n, n, (i, j) => {
    const [re, im] = turns[dtype.startsWith('complex') ? (i - j) & 3 : 0]
    return [scale * binomial(i, j) * re, scale * binomial(i, j) * im]
  })
}

test.each(ALL_DTYPES)('%s refinement reaches the last bits, and its bound is true and tight', (dtype) => {
  const roundoff = roundoffOf(dtype)
  for (const exponent of isSingle(dtype) ? [-100, 0, 100] : [-990, 0, 970]) {
    const n = isSingle(dtype) ? 7 : 14
    // A = 3 P makes the factor inexact, and the solution thirds of integers.
    const a = pascal(dtype, n, 3 * 2 ** exponent)
    const thrice = tabulate(dtype, n, 1, (i) => [(i % 5) - 2, i % 3])
    const b = productOf(pascal(dtype, n, 2 ** exponent), thrice)
    const rhs = tabulate(dtype, n, 1, (i) => entryAt(b, i, 0))
    // Summed as (2x − t) + x, the difference 3x − t is exact where x is near t / 3.
    const errorIn = ({ data }: DenseMatrix) =>
      Math.max(...Array.from(data, (x, k) => Math.abs(2 * x - thrice.data[k] + x))) /
      3 /
      Math.max(...data.map(Math.abs))
    const factor = denseCholesky(a)
    const { x, forwardError, backwardError, componentwiseBackwardError } = factor.refine(a, rhs)
    expect(errorIn(factor.solve(rhs))).toBeGreaterThan(100 * roundoff)
    expect(errorIn(x)).toBeLessThan(2 * roundoff)
    expect(errorIn(x)).toBeLessThanOrEqual(forwardError)
    expect(forwardError).toBeLessThan(RATIO_LIMIT * roundoff)
    expect(backwardError).toBeGreaterThan(0)
    expect(backwardError).toBeLessThanOrEqual(componentwiseBackwardError)
    expect(componentwiseBackwardError).toBeLessThan(2 * roundoff)
  }
})

test('the forward bound holds on every matrix type, against a solve in double precision', () => {
  for (const dtype of ['float32', 'complex64'] as const) {
    const widened = (a: DenseMatrix) => tabulate('complex128', a.rows, a.cols, (i, j) => entryAt(a, i, j))
    for (const { name, a, condition } of lapackTestMatrices(dtype, 12).filter(({ zeroRow }) => zeroRow === undefined)) {
      const b = randomDense(dtype, 12, 1)
      const { x, forwardError } = denseCholesky(a).refine(a, b)
      const error = differenceOf(x, denseCholesky(widened(a)).solve(widened(b)))
      expect(oneNormOf(adjointOf(error)) / oneNormOf(adjointOf(x)), name).toBeLessThanOrEqual(forwardError)
      if (condition < 1e4) expect(forwardError, name).toBeLessThan(2 * roundoffOf(dtype))
    }
  }
})

test('refinement gives no bound that it cannot support', () => {
  const nearlySingular = dense([
    [1, 1],
    [1, 1 + 2 ** -52],
  ])
  expect(denseCholesky(nearlySingular).refine(nearlySingular, [1, 2]).forwardError).toBe(Infinity)
  const other = denseCholesky(
    dense([
      [1, 0],
      [0, 1],
    ]),
  ).refine(
    dense([
      [9, 0],
      [0, 1],
    ]),
    [1, 1],
  )
  expect(other.forwardError).toBe(Infinity)
  expect(other.componentwiseBackwardError).toBeCloseTo(0.8, 12)
  expect(other.backwardError).toBeCloseTo(0.8, 12)
})

test('refinement copes with rows of very different sizes, a zero right-hand side and an empty matrix', () => {
  const a = dense([
    [2e300, 1],
    [1, 2e-300],
  ])
  const { x, forwardError } = denseCholesky(a).refine(a, [3e150, 3e-150])
  expect([x[0] * 1e150, x[1] / 1e150]).toEqual([expect.closeTo(1, 14), expect.closeTo(1, 14)])
  expect(forwardError).toBeLessThan(1e-15)
  expect(denseCholesky(a).refine(a, [0, 0])).toMatchObject({ forwardError: 0, backwardError: 0, iterations: 0 })
  expect(denseCholesky(dense([])).refine(dense([]), [])).toMatchObject({ forwardError: 0, backwardError: 0 })
})

function checkDirection(a: DenseMatrix, index: number, triangle?: 'lower' | 'upper'): number {
  const result = definiteness(a, { triangle })
  if (result.positiveDefinite) throw new Error('Found to be definite')
  expect(result.index).toBe(index)
  const p = columnOf(a.dtype, result.direction)
  expect(oneNormOf(adjointOf(p))).toBeCloseTo(1, 5)
  const [curvature] = entryAt(productOf(adjointOf(p), productOf(a, p)), 0, 0)
  expect(Math.abs(curvature - result.curvature)).toBeLessThanOrEqual(
    RATIO_LIMIT * a.rows * roundoffOf(a.dtype) * oneNormOf(a),
  )
  return result.curvature
}

test.each(ALL_DTYPES)('%s definiteness, with a direction when it fails', (dtype) => {
  for (const { a, zeroRow } of lapackTestMatrices(dtype, 9)) {
    if (zeroRow === undefined) expect(definiteness(a)).toEqual({ positiveDefinite: true })
    else expect(checkDirection(a, zeroRow)).toBe(0)
  }
  for (const [n, index, triangle] of [
    [6, 5],
    [40, 17, 'upper'],
    dtype === 'float64' ? ([390, 300, 'lower'] as const) : ([9, 4, 'lower'] as const),
  ] as const) {
    const a = randomDefinite(dtype, n, n, 1)
    setEntry(a, index, index, [1e-3, 0])
    const before = cloneDense(a)
    expect(checkDirection(a, index, triangle)).toBeLessThan(-1e-2)
    expect(sameBits(a.data, before.data)).toBe(true)
  }
})

test('a direction is found where the inverse of the leading block overflows', () => {
  const n = 200
  const chain = (i: number, j: number): number => (i === j ? (i ? 5 : 1) : Math.abs(i - j) === 1 ? -2 : 0)
  for (const border of [0, 1]) {
    const a = tabulate('float32', n, n, (i, j) => [
      i === n - 1 && j === i ? 1 : Math.abs(i - j) === n - 1 ? border : chain(i, j),
      0,
    ])
    expect(checkDirection(a, n - 1)).toBeLessThanOrEqual(0)
  }
})

test('a factor follows updates, downdates, removals and insertions', () => {
  fc.assert(
    fc.property(dtypes, fc.integer({ min: 1, max: 20 }), fc.nat(19), fc.nat(3), (dtype, n, place, rank) => {
      const index = place % n
      const a = randomDefinite(dtype, n, n)
      const factor = denseCholesky(a)
      const expectFactorOf = (exact: DenseMatrix) => {
        const matrix = tabulate(dtype, exact.rows, exact.rows, (i, j) => entryAt(exact, i, j))
        const fresh = denseCholesky(matrix)
        expect(factorRatio(matrix, factor.lower())).toBeLessThan(RATIO_LIMIT)
        expect(Math.abs(Math.log(factor.rcond() / fresh.rcond()))).toBeLessThan(Math.log(3))
        expect(factor.permutation).toEqual(fresh.permutation)
        expect({ ...factor.stats, milliseconds: 0 }).toEqual({ ...fresh.stats, milliseconds: 0 })
        const b = randomDense(dtype, matrix.rows, 1)
        expect(solveRatio(matrix, factor.refine(matrix, b).x, b)).toBeLessThan(RATIO_LIMIT)
      }
      const x = randomDense(dtype, n, rank, 5)
      const large = { ...x, data: x.data.map((value) => 4 * value) }
      factor.update(large)
      expectFactorOf(differenceOf(a, productOf(large, adjointOf({ ...x, data: large.data.map((value) => -value) }))))
      factor.downdate(large)
      expectFactorOf(a)
      factor.remove(index)
      expectFactorOf(
        tabulate(dtype, n - 1, n - 1, (i, j) => entryAt(a, i + Number(i >= index), j + Number(j >= index))),
      )
      factor.insert(
        index,
        tabulate(dtype, n, 1, (i) => entryAt(a, i, index)),
      )
      expectFactorOf(a)
    }),
    { numRuns: 30 },
  )
})

test('refusals name their cause and change nothing', () => {
  const a = dense([
    [4, 1],
    [1, 3],
  ])
  const factor = denseCholesky(a)
  const [l, rcond] = [factor.lower(), factor.rcond()]
  const [tiny, b, lopsided] = [
    dense([[1e-200]]),
    dense([[1]]),
    dense([
      [1e-300, 1e300],
      [1e300, 1],
    ]),
  ]
  const operands = [a, l, tiny, b, lopsided]
  const before = operands.map(cloneDense)
  const refusals: [string, () => unknown][] = [
    ['NOT_POSITIVE_DEFINITE', () => factor.downdate([1, 2])],
    ['NOT_POSITIVE_DEFINITE', () => factor.insert(0, [1, 5, 5])],
    ['NON_FINITE', () => factor.update([1, Number.NaN])],
    ['INVALID_ARGUMENT', () => factor.insert(3, [0, 0, 1])],
    ['INVALID_ARGUMENT', () => factor.insert(0, [1, 0])],
    ['INVALID_ARGUMENT', () => factor.remove(2)],
    ['INVALID_ARGUMENT', () => factor.solveLower([1, 1], JSON.parse('{ "operation": "yes" }'))],
    ['NON_FINITE', () => factor.multiplyLower([1e308, 0])],
    ['PATTERN_MISMATCH', () => factor.refine(b, [1, 1])],
    [
      'NOT_SYMMETRIC',
      () =>
        factor.refine(
          dense([
            [4, 2],
            [1, 3],
          ]),
          [1, 1],
        ),
    ],
    [
      'NON_FINITE',
      () =>
        factor.refine(
          dense([
            [Number.NaN, 1],
            [1, 3],
          ]),
          [1, 1],
        ),
    ],
    ['NON_FINITE', () => potri(tiny)],
    ['NON_FINITE', () => potrs(tiny, b)],
    ['NON_FINITE', () => potrf(lopsided, { pivots: 1 })],
    ['INVALID_ARGUMENT', () => potrf(a, { pivots: 3 })],
    ['INVALID_ARGUMENT', () => pocon(l, { norm: -1 })],
    ['INVALID_ARGUMENT', () => porfs(a, l, a, b)],
    ['NOT_SYMMETRIC', () => definiteness(l)],
  ]
  for (const [code, action] of refusals) expect(errorOf(action), String(action)).toMatchObject({ code })
  expect(operands).toEqual(before)
  expect([factor.lower(), factor.rcond()]).toEqual([l, rcond])
})
