import type { DenseMatrix, DType, StoredMatrix } from '@cholla/core'
import { denseCholesky } from '@cholla/dense'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  differenceOf,
  errorOf,
  factorRatio,
  lapackTestMatrices,
  oneNormOf,
  productOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  repeatUntilShared,
  roundoffOf,
  sameBits,
  setEntry,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import {
  band,
  convert,
  factorStored,
  invertStored,
  multiplyStored,
  packed,
  solveStored,
  storedCholesky,
} from '../src/index.ts'
import { addStoredProduct, storedNorm } from '../src/internal.ts'
import { allVariants, bandOf, distance, fullVariants, store, TRIANGLES } from './formats.ts'

const lowerOf = (factor: StoredMatrix): DenseMatrix => convert(factor, 'dense', { triangle: 'lower' })

/** ‖I − A X‖ / (n ‖A‖ ‖X‖ ε) */
function inverseRatio(a: DenseMatrix, x: DenseMatrix): number {
  const identity = tabulate(a.dtype, a.rows, a.rows, (i, j) => [i === j ? 1 : 0, 0])
  return solveRatio(a, x, identity) / a.rows
}

function expectClose(actual: DenseMatrix, expected: DenseMatrix): void {
  expect(oneNormOf(differenceOf(actual, expected))).toBeLessThanOrEqual(
    RATIO_LIMIT * roundoffOf(actual.dtype) * oneNormOf(expected),
  )
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  test.each([1, 2, 8, 19])("LAPACK's ratios over its matrix types, n = %i", (n) => {
    const b = randomDense(dtype, n, 2, 2, 3)
    for (const [k, { a: full, zeroRow }] of [...lapackTestMatrices(dtype, n)].entries()) {
      // At the largest order the matrix types take the triangles in turn.
      const variants = n < 19 ? allVariants(4) : allVariants(8).filter(({ triangle }) => triangle === TRIANGLES[k % 2])
      for (const variant of variants) {
        const a = store(full, variant)
        if (zeroRow !== undefined) {
          expect(errorOf(() => factorStored(a))).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: zeroRow })
          expect(sameBits(a.data, store(full, variant).data)).toBe(true)
          continue
        }
        factorStored(a)
        const x = cloneDense(b)
        solveStored(a, x)
        expect(x.data.filter(Number.isNaN).length).toBe(b.data.filter(Number.isNaN).length)
        const ratios = [factorRatio(full, lowerOf(a)), solveRatio(full, x, b)]
        if (a.format !== 'band') {
          invertStored(a)
          ratios.push(inverseRatio(full, convert(a, 'dense')))
        }
        expect(Math.max(...ratios)).toBeLessThan(RATIO_LIMIT)
      }
    }
  })

  test('the whole factor interface', () => {
    const n = 37
    const full = randomDefinite(dtype, n)
    const reference = denseCholesky(full)
    const l = reference.lower()
    for (const variant of allVariants(5)) {
      const a = store(full, variant)
      const factor = storedCholesky(store(randomDefinite(dtype, n, 2), variant))
      const staleLogDet = factor.logDet()
      factor.refactor(a)
      expect(sameBits(a.data, store(full, variant).data)).toBe(true)
      expect(factor.logDet()).not.toBe(staleLogDet)
      expect(factor.logDet()).toBeCloseTo(reference.logDet(), 4)
      expect(factor.rcond()).toBeCloseTo(reference.rcond(), 4)
      expect(factor.stats).toMatchObject({ nnzL: reference.stats.nnzL, flops: reference.stats.flops })
      expect(factor.lower()).toMatchObject({ format: variant.format, triangle: 'lower' })
      expect(storedNorm(a) / oneNormOf(full)).toBeCloseTo(1, 12)
      for (const x of [randomDense(dtype, n, 1), randomDense(dtype, n, 9)]) {
        expectClose(multiplyStored(a, x), productOf(full, x))
        expectClose(factor.multiplyLower(x), productOf(l, x))
        expectClose(factor.multiplyLower(x, { operation: 'adjoint' }), productOf(adjointOf(l), x))
        expectClose(factor.solveLower(factor.multiplyLower(x)), x)
      }
      const b = randomDense(dtype, n, 1)
      expect(solveRatio(full, factor.refine(a, b).x, b)).toBeLessThan(1)
    }
  })

  test.each([1, 5])('adds a product with %i columns in a wider dtype', (cols) => {
    const full = randomDefinite(dtype, 20)
    const wider: DType[] = dtype.startsWith('complex') ? ['complex128'] : ['float64', 'complex128']
    for (const x of wider.map((wide) => randomDense(wide, 20, cols, 3, 2))) {
      const y = tabulate(x.dtype, 20, cols, () => [0, 0], 1)
      addStoredProduct(convert(full, 'rfp'), x, y)
      expectClose(y, productOf(full, x))
    }
  })
})

test.each<[DType, number, number | undefined]>([
  ['float64', 256, undefined],
  ['float64', 257, 128],
  ['complex64', 210, 70],
  ['float32', 401, 392],
])('%s of order %i agrees with full storage across tiles', (dtype, n, blockSize) => {
  const full = randomDefinite(dtype, n)
  const reference = denseCholesky(full, { threads: 1 })
  const b = randomDense(dtype, n, 70)
  const [l, x] = [reference.lower(), reference.solve(b)]
  const inverse = reference.solve(tabulate(dtype, n, n, (i, j) => [i === j ? 1 : 0, 0]))
  for (const variant of fullVariants(blockSize)) {
    const a = store(full, variant)
    const factor = storedCholesky(a, { threads: 1 })
    const errors = [
      distance(lowerOf(factor.lower()).data, l.data),
      distance(factor.solve(b).data, x.data),
      distance(convert(factor.inverse(), 'dense').data, inverse.data),
      distance(multiplyStored(a, x).data, b.data),
    ]
    expect(Math.max(...errors)).toBeLessThan(100 * roundoffOf(dtype))
  }
})

test.each<[DType, number, number]>([
  ['complex128', 60, 16],
  ['complex64', 60, 17],
  ['float64', 1030, 33],
  ['float32', 450, 384],
  ['float64', 700, 385],
])('a %s band of order %i and bandwidth %i agrees with full storage', (dtype, n, bandwidth) => {
  const full = bandOf(randomDefinite(dtype, n), bandwidth)
  const reference = denseCholesky(full, { triangle: 'lower', threads: 1 })
  for (const triangle of TRIANGLES) {
    const a = convert(full, 'band', { triangle })
    expect(a.bandwidth).toBe(bandwidth)
    factorStored(a, { threads: 1 })
    expect(distance(lowerOf(a).data, reference.lower().data)).toBeLessThan(100 * roundoffOf(dtype))
    for (const b of [randomDense(dtype, n, 1), randomDense(dtype, n, 20)]) {
      const x = cloneDense(b)
      solveStored(a, x)
      expect(distance(x.data, reference.solve(b).data)).toBeLessThan(100 * roundoffOf(dtype))
    }
  }
  setEntry(full, n - 2, n - 2, [-1, 0])
  expect(errorOf(() => storedCholesky(convert(full, 'band')))).toMatchObject({
    code: 'NOT_POSITIVE_DEFINITE',
    index: n - 2,
  })
})

test('threads give the same bits', () => {
  const full = bandOf(randomDefinite('float32', 800), 390)
  const b = randomDense('float32', 800, 130)
  for (const a of [convert(full, 'packed'), convert(full, 'band')]) {
    const [alone, shared] = [1, 3].map((threads) => storedCholesky(a, { threads }))
    repeatUntilShared(
      () => {
        shared.refactor(a)
        return shared.stats.threads
      },
      3,
      1,
    )
    expect(sameBits(shared.lower().data, alone.lower().data)).toBe(true)
    expect(sameBits(shared.solve(b).data, alone.solve(b).data)).toBe(true)
    if (a.format === 'packed') expect(sameBits(shared.inverse().data, alone.inverse().data)).toBe(true)
  }
})

test('the unused cells of a band are left alone', () => {
  const unused = Number.NaN
  const a = band({ rows: 2, bandwidth: 1, ld: 3, triangle: 'upper', data: [unused, 4, unused, 2, 10, unused] })
  factorStored(a)
  expect([...a.data]).toEqual([unused, 2, unused, 1, 3, unused])
})

test.each(allVariants())(
  '$format $triangle: bad values are refused, and rounding on the diagonal is not',
  (variant) => {
    const empty = storedCholesky(store(randomDefinite('float64', 0), variant))
    expect([empty.solve([]).length, empty.logDet(), empty.stats.nnzL]).toEqual([0, 0, 0])
    const full = randomDefinite('complex128', 5)
    setEntry(full, 3, 3, [7, 1e-15])
    const a = store(full, variant)
    const factor = storedCholesky(a)
    expect(factorRatio(full, lowerOf(factor.lower()))).toBeLessThan(RATIO_LIMIT)
    a.data[a.data.indexOf(7) + 1] = 1e-9
    for (const action of [
      () => factor.refactor(a),
      () => factor.logDet(),
      () => factorStored(a),
      () => multiplyStored(a, full),
    ]) {
      expect(errorOf(action)).toMatchObject({ code: 'NOT_SYMMETRIC' })
    }
    const broken = store(
      tabulate('float64', 5, 5, (i, j) => [i * j === 3 ? 99 : 1, 0]),
      variant,
    )
    broken.data[broken.data.indexOf(99)] = Number.NaN
    const place = variant.triangle === 'lower' ? 'row 3, column 1' : 'row 1, column 3'
    expect(errorOf(() => factorStored(broken))).toMatchObject({
      code: 'NON_FINITE',
      message: expect.stringContaining(place),
    })
  },
)

test('refuses what does not fit a factor', () => {
  const a = band({ rows: 2, bandwidth: 0, data: [1, 2] })
  expect(errorOf(() => storedCholesky(a).inverse())).toMatchObject({ code: 'INVALID_ARGUMENT' })
  const wider = convert(a, 'band', { bandwidth: 1 })
  expect(errorOf(() => storedCholesky(a).refactor(wider))).toMatchObject({ code: 'PATTERN_MISMATCH' })
  expect(errorOf(() => invertStored(packed({ rows: 1, data: [0] })))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  const tiny = packed({ rows: 1, data: [1e-200] })
  expect(errorOf(() => invertStored(tiny))).toMatchObject({ code: 'NON_FINITE' })
  expect(tiny.data[0]).toBe(1e-200)
})

test('factoring without a copy gives the same bits', () => {
  const full = randomDefinite('float64', 270)
  for (const variant of fullVariants()) {
    const [copied, direct] = [store(full, variant), store(full, variant)]
    factorStored(copied)
    factorStored(direct, { copy: false })
    expect(sameBits(direct.data, copied.data)).toBe(true)
  }
})
