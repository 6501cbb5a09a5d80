import { type Complex, type DenseMatrix, type DType, dense } from '@cholla/core'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  differenceOf,
  entryAt,
  errorOf,
  lapackTestMatrices,
  oneNormOf,
  type Pair,
  productOf,
  RATIO_LIMIT,
  randomDense,
  repeatUntilShared,
  roundoffOf,
  sameBits,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { lange } from '../src/index.ts'
import { type DenseLdlOptions, denseLdl, type LdlFactor } from '../src/ldl/index.ts'
import { PANEL_WIDTH } from '../src/pivoted/panel.ts'

type Kind = readonly [DType, 'hermitian' | 'symmetric']
const KINDS: Kind[] = [
  ...ALL_DTYPES.map((dtype): Kind => [dtype, 'hermitian']),
  ['complex64', 'symmetric'],
  ['complex128', 'symmetric'],
]

/** The matrix with the given lower triangle. */
function mirrored([dtype, symmetry]: Kind, n: number, entry: (i: number, j: number) => Pair): DenseMatrix {
  return tabulate(
    dtype,
    n,
    n,
    (i, j) => {
      const [re, im] = entry(Math.max(i, j), Math.min(i, j))
      return [re, symmetry === 'hermitian' ? Math.sign(i - j) * im : im]
    },
    3,
  )
}

function randomIndefinite(kind: Kind, n: number, seed: number, weight = (_i: number, _j: number) => 1): DenseMatrix {
  const source = randomDense(kind[0], n, n, seed)
  return mirrored(kind, n, (i, j) => entryAt(source, i, j).map((part) => weight(i, j) * part) as Pair)
}

function expectAccurate(a: DenseMatrix, options: DenseLdlOptions = {}, input = a): LdlFactor<DenseMatrix> {
  const n = a.rows
  const factor = denseLdl(input, options)
  const [l, p] = [factor.lower(), factor.permutation]
  const flipped = factor.inertia ? adjointOf(l) : tabulate(a.dtype, n, n, (i, j) => entryAt(l, j, i))
  const permuted = tabulate(a.dtype, n, n, (i, j) => entryAt(a, p[i], p[j]))
  const error = oneNormOf(differenceOf(productOf(l, productOf(factor.blockDiagonal(), flipped)), permuted))
  expect(error).toBeLessThanOrEqual(RATIO_LIMIT * n * roundoffOf(a.dtype) * oneNormOf(a))
  expect(l.data.every((part) => Math.abs(part) < 2.79)).toBe(true)
  for (const columns of factor.rank === n ? [1, 3] : []) {
    const b = productOf(a, randomDense(a.dtype, n, columns))
    const rounded = tabulate(a.dtype, n, columns, (i, j) => entryAt(b, i, j))
    expect(solveRatio(a, factor.solve(rounded), rounded)).toBeLessThan(RATIO_LIMIT)
  }
  return factor
}

describe.each(KINDS)('denseLdl of a %s %s matrix', (...kind) => {
  const [dtype, symmetry] = kind

  it("passes LAPACK's ratios on its matrix types, with half of the signs turned", () => {
    for (const { a, zeroRow } of lapackTestMatrices(dtype, 21)) {
      const turned = mirrored(
        kind,
        21,
        (i, j) => entryAt(a, i, j).map((part) => (j % 2 && i % 2 ? -part : part)) as Pair,
      )
      for (const matrix of [a, turned]) expect(expectAccurate(matrix).rank).toBe(zeroRow === undefined ? 21 : 20)
    }
  })

  it('is accurate around the edges of panels', () => {
    for (const n of [0, 1, 2, PANEL_WIDTH, PANEL_WIDTH + 1]) {
      expect(expectAccurate(randomIndefinite(kind, n, n), { symmetry }).rank).toBe(n)
    }
  })

  it('lets 2 × 2 pivots cross the edge of a panel', () => {
    // Only the first entry and the block that joins the two halves are not zero, so one single pivot precedes pairs.
    const n = PANEL_WIDTH + 11
    const weight = (i: number, j: number): number => (i === 0 ? 1 : Number(j > 0 && j <= n / 2 && i > n / 2))
    const factor = expectAccurate(randomIndefinite(kind, n, 5, weight))
    expect(entryAt(factor.blockDiagonal(), PANEL_WIDTH, PANEL_WIDTH - 1)[0]).not.toBe(0)
    expect(factor.inertia?.zero).toBe(symmetry === 'hermitian' ? 0 : undefined)
  })

  it('bounds L on graded matrices with zero diagonals', () => {
    const property = fc.property(fc.integer({ min: 2, max: 12 }), fc.nat(1e6), (n, seed) => {
      const weight = (i: number, j: number): number => (i === j && (i + seed) % 4 ? 0 : 4 ** ((i * j + seed * i) % 7))
      expectAccurate(randomIndefinite(kind, n, seed, weight), { symmetry, kernels: seed % 2 ? 'simd' : 'reference' })
    })
    fc.assert(property, { numRuns: 12 })
  })

  it.each(['lower', 'upper'] as const)('reads only the %s triangle', (triangle) => {
    const a = randomIndefinite(kind, 37, 2)
    const isKept = (i: number, j: number): boolean => (triangle === 'lower' ? i >= j : i <= j)
    const half = tabulate(dtype, 37, 37, (i, j) => (isKept(i, j) ? entryAt(a, i, j) : [Number.NaN, Number.NaN]), 2)
    const before = cloneDense(half)
    expectAccurate(a, { triangle, symmetry }, half)
    expect(sameBits(half.data, before.data)).toBe(true)
  })

  it('estimates the condition number', () => {
    const a = randomIndefinite(kind, 30, 8)
    const factor = denseLdl(a)
    const inverse = factor.solve(tabulate(dtype, 30, 30, (i, j) => [Number(i === j), 0]))
    const overestimate = factor.rcond() * oneNormOf(a) * oneNormOf(inverse)
    expect(overestimate).toBeGreaterThan(0.99)
    expect(overestimate).toBeLessThan(2)
  })
})

describe('denseLdl', () => {
  it('carries later interchanges into several earlier panels', () => {
    expectAccurate(randomIndefinite(['complex128', 'hermitian'], 2 * PANEL_WIDTH + 9, 1))
  })

  it.each(ALL_DTYPES)('finds the inertia of X S Xᴴ in %s', (dtype) => {
    const n = PANEL_WIDTH + 9
    const noise = randomDense(dtype, n, n, 4)
    const x = tabulate(dtype, n, n, (i, j) => (i === j ? [12, 0] : entryAt(noise, i, j)))
    for (const zero of [0, 7]) {
      const signs = tabulate(dtype, n, n, (i, j) => [i !== j || i < zero ? 0 : i < zero + 20 ? -1 : 1, 0])
      const product = productOf(productOf(x, signs), adjointOf(x))
      const a = mirrored([dtype, 'hermitian'], n, (i, j) => entryAt(product, i, j))
      const factor = denseLdl(a, {
        zeroTolerance: (zero * n * roundoffOf(dtype) * oneNormOf(a)) / lange(a, { norm: 'max' }),
      })
      expect(factor.inertia).toEqual({ positive: n - zero - 20, negative: 20, zero })
    }
  })

  it('gives signed, complex and huge determinants', () => {
    const huge = denseLdl(
      dense([
        [0, 2e200, 0],
        [2e200, 0, 0],
        [0, 0, 3e100],
      ]),
    )
    expect(huge.determinant()).toEqual({ mantissa: expect.closeTo(-1.2, 12), exponent: 501 })
    expect(huge.logDet()).toBeCloseTo(Math.log(1.2) + 501 * Math.LN10, 9)
    expect(huge.inertia).toEqual({ positive: 2, negative: 1, zero: 0 })
    expect(denseLdl(dense([[-(2 ** -1074)]])).determinant()).toEqual({
      mantissa: expect.closeTo(-4.94066, 4),
      exponent: -324,
    })
    const z = (re: number, im: number): Complex => ({ re, im })
    const symmetric = denseLdl(
      dense([
        [z(0, 1), z(3, 2)],
        [z(3, 2), 2],
      ]),
    )
    expect(symmetric.determinant()).toEqual({
      mantissa: z(expect.closeTo(-0.5, 12), expect.closeTo(-1, 12)),
      exponent: 1,
    })
  })

  it('factors a singular matrix, and refuses to solve with it', () => {
    const factor = denseLdl(
      dense([
        [3, 3, 1],
        [3, 3, 1],
        [1, 1, -2],
      ]),
    )
    expect(factor.inertia).toEqual({ positive: 1, negative: 1, zero: 1 })
    expect([factor.rank, factor.rcond(), factor.logDet()]).toEqual([2, 0, Number.NEGATIVE_INFINITY])
    expect(factor.determinant()).toEqual({ mantissa: 0, exponent: 0 })
    expect(errorOf(() => factor.solve([1, 1, 1]))).toMatchObject({ code: 'SINGULAR' })
    factor.refactor(
      dense([
        [0, 1, 0],
        [1, 0, 0],
        [0, 0, 2],
      ]),
    )
    expect([...factor.solve([1, 2, 6])]).toEqual([2, 1, 3])
  })

  it('names what is wrong with its input', () => {
    const codeOf = (a: DenseMatrix, options?: DenseLdlOptions): unknown =>
      Reflect.get(errorOf(() => denseLdl(a, options)) as object, 'code')
    expect(codeOf(randomDense('float64', 3, 3))).toBe('NOT_SYMMETRIC')
    expect(codeOf(randomDense('complex128', 3, 3))).toBe('NOT_SYMMETRIC')
    expect(codeOf(randomIndefinite(['complex128', 'symmetric'], 3, 1), { symmetry: 'hermitian' })).toBe('NOT_SYMMETRIC')
    expect(codeOf(randomIndefinite(['complex128', 'hermitian'], 3, 1), { symmetry: 'symmetric' })).toBe('NOT_SYMMETRIC')
    expect(codeOf(dense([[Number.NaN]]))).toBe('NON_FINITE')
    expect(
      codeOf(
        dense([
          [1.5e308, 1.5e308],
          [1.5e308, -1.5e308],
        ]),
      ),
    ).toBe('NON_FINITE')
    expect(codeOf(dense([[1, 2]]))).toBe('INVALID_ARGUMENT')
    expect(codeOf(dense([[1]]), { zeroTolerance: -1 })).toBe('INVALID_ARGUMENT')
    const factor = denseLdl(dense([[1]]))
    expect(errorOf(() => factor.refactor(randomDense('float64', 2, 2)))).toMatchObject({ code: 'PATTERN_MISMATCH' })
    expect(errorOf(() => factor.inertia)).toMatchObject({ code: 'PATTERN_MISMATCH' })
  })

  it('gives the same bits on two threads, and survives a listener that uses the kernels', () => {
    const a = randomIndefinite(['float32', 'hermitian'], 880, 3)
    const small = randomIndefinite(['float32', 'hermitian'], 30, 3)
    const alone = denseLdl(a, { threads: 1, onProgress: () => denseLdl(small) }).lower()
    const factor = denseLdl(a, { threads: 2 })
    repeatUntilShared(
      () => {
        factor.refactor(a)
        expect(sameBits(factor.lower().data, alone.data)).toBe(true)
        return factor.stats.threads
      },
      2,
      1,
    )
  })
})
