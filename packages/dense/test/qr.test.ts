import {
  ALL_DTYPES,
  adjointOf,
  differenceOf,
  entryAt,
  errorOf,
  lapackTestMatrices,
  oneNormOf,
  productOf,
  RATIO_LIMIT,
  randomDense,
  repeatUntilShared,
  roundoffOf,
  sameBits,
  tabulate,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { denseQr } from '../src/qr/index.ts'

const inDType = (dtype, a) => tabulate(dtype, a.rows, a.cols, (i, j) => entryAt(a, i, j))

function expectSmall(error, scale, { dtype, rows, cols }) {
  expect(error && error / scale / (Math.max(rows, cols) * roundoffOf(dtype))).toBeLessThan(RATIO_LIMIT)
}

/** Q R = A(:, p), and Qᴴ is both the adjoint and the inverse of Q. */
function expectFactored(a, factor) {
  const { dtype, rows, cols } = a
  const [r, order] = [factor.upper(), factor.permutation]
  const padded = tabulate(dtype, rows, cols, (i, j) => (i <= j ? entryAt(r, i, j) : [0, 0]))
  const permuted = tabulate(dtype, rows, cols, (i, j) => entryAt(a, i, order[j]))
  expectSmall(oneNormOf(differenceOf(factor.multiplyQ(padded), permuted)), oneNormOf(a), a)
  const x = randomDense(dtype, rows, 2)
  const y = factor.multiplyQ(x, { operation: 'adjoint' })
  const gram = productOf(adjointOf(x), x)
  expectSmall(oneNormOf(differenceOf(productOf(adjointOf(y), y), gram)), oneNormOf(gram), a)
  expectSmall(oneNormOf(differenceOf(factor.multiplyQ(y), x)), oneNormOf(x), a)
}

/** The residual is orthogonal to the columns of A, and a vector in the span of the rows is its own shortest solution. */
function expectLeastSquares(a, factor) {
  const b = randomDense(a.dtype, a.rows, 2, 3, 1)
  const x = factor.solve(b)
  const gradient = productOf(adjointOf(a), differenceOf(productOf(a, x), b))
  expectSmall(oneNormOf(gradient), oneNormOf(a) * (oneNormOf(a) * oneNormOf(x) + oneNormOf(b)), a)
  const shortest = productOf(adjointOf(a), b)
  const found = factor.solve(inDType(a.dtype, productOf(a, shortest)))
  expectSmall(oneNormOf(differenceOf(found, shortest)), oneNormOf(shortest), a)
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const shapes = ['0×0', '0×3', '3×0', '1×1', '5×1', '1×5', '16×16', '40×17', '33×70', '131×129']
  test.each(shapes)('%s is factored and solved, and A stays as it was', (shape) => {
    const [rows, cols] = shape.split('×').map(Number)
    const a = randomDense(dtype, rows, cols, 2, 3)
    const before = a.data.slice()
    const factor = denseQr(a)
    expect([factor.rank, factor.stats.nnz]).toEqual([Math.min(rows, cols), rows * cols])
    expectFactored(a, factor)
    expectLeastSquares(a, factor)
    expect(sameBits(a.data, before)).toBe(true)
  })

  test.each([
    [9, 6, 0],
    [9, 6, 1],
    [50, 40, 33],
    [40, 60, 32],
  ])('%d × %d has rank %d', (rows, cols, rank) => {
    const a = inDType(dtype, productOf(randomDense(dtype, rows, rank), randomDense(dtype, rank, cols, 2)))
    const factor = denseQr(a)
    expect([factor.rank, factor.rcond()]).toEqual([rank, 0])
    expectFactored(a, factor)
    expectLeastSquares(a, factor)
  })

  test("LAPACK's types", () => {
    for (const { a, zeroRow, condition } of lapackTestMatrices(dtype, 40)) {
      const factor = denseQr(a, condition === Number.POSITIVE_INFINITY ? {} : { rankTolerance: 0 })
      expectFactored(a, factor)
      expect(factor.rank).toBe(zeroRow === undefined ? 40 : 39)
      if (zeroRow !== undefined) expect(factor.permutation[39]).toBe(zeroRow)
      else expect(Math.abs(Math.log(factor.rcond() * condition))).toBeLessThan(Math.log(40))
    }
  })

  test('entries at either end of the range', () => {
    const ends = roundoffOf(dtype) > 1e-10 ? [2 ** 125, 2 ** -146] : [2 ** 1021, 2 ** -1070]
    for (const scale of ends) {
      const a = tabulate(dtype, 90, 2, (i, j) => [scale * (j === 0 ? 1 : i % 3), scale])
      const x = denseQr(a).solve(tabulate(dtype, 90, 1, (i) => entryAt(a, i, 1)))
      expect([entryAt(x, 0, 0)[0], entryAt(x, 1, 0)[0]]).toEqual([expect.closeTo(0, 4), expect.closeTo(1, 4)])
    }
  })
})

test('a pivoted factor of more than one run of reflections', () => {
  const a = inDType('float64', productOf(randomDense('float64', 140, 70), randomDense('float64', 70, 135, 2)))
  const factor = denseQr(a)
  expect(factor.rank).toBe(70)
  expectFactored(a, factor)
  expectLeastSquares(a, factor)
})

test('a deficiency that the diagonal of the plain R hides is found', () => {
  const a = tabulate('float64', 70, 70, (i, j) => [i === j ? 1 : -Number(i < j), 0])
  expect(denseQr(a).rank).toBe(69)
})

test('a line is fitted to more points than a kernel takes', () => {
  const a = tabulate('float64', 140_000, 2, (i, j) => [j === 0 ? 1 : i, 0])
  const x = denseQr(a).solve(new Float64Array(a.rows).map((_, i) => 3 + 2 * i))
  expect([...x]).toEqual([expect.closeTo(3, 7), expect.closeTo(2, 10)])
})

test('the same bits on any number of threads', () => {
  const [a, b] = [randomDense('float32', 800, 530), randomDense('float32', 800, 1)]
  const alone = denseQr(a, { threads: 1 })
  const work = () => {
    const shared = denseQr(a, { threads: 3 })
    expect(sameBits(shared.solve(b).data, alone.solve(b).data)).toBe(true)
    return shared.stats.threads
  }
  repeatUntilShared(work, 3, 1)
})

test('a refactor finds the new rank, and bad input is refused', () => {
  const factor = denseQr(tabulate('float64', 5, 3, () => [1, 0]))
  const next = randomDense('float64', 5, 3)
  factor.refactor(next)
  expect([factor.rank, ...factor.permutation]).toEqual([3, 0, 1, 2])
  expectLeastSquares(next, factor)
  expect(errorOf(() => factor.solve([1, 2, 3]))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(errorOf(() => denseQr(next, { rankTolerance: -1 }))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(errorOf(() => denseQr(tabulate('float64', 2, 1, (i) => [1 / i, 0])))).toMatchObject({ code: 'NON_FINITE' })
})
