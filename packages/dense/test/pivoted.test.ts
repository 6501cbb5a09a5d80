import { type DenseMatrix, type DType, dense } from '@cholla/core'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  entryAt,
  errorOf,
  factorRatio,
  lapackTestMatrices,
  productOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  repeatUntilShared,
  sameBits,
  solveRatio,
  tabulate,
  triangleOf,
} from '@cholla/testing'
import { describe, expect, it } from 'vitest'
import { pivotedCholesky, pstrf } from '../src/pivoted/index.ts'
import { PANEL_WIDTH } from '../src/pivoted/panel.ts'

function rounded(dtype: DType, a: DenseMatrix): DenseMatrix {
  return tabulate(dtype, a.rows, a.cols, (i, j) => entryAt(a, i, j))
}

function ofRank(dtype: DType, n: number, rank: number): DenseMatrix {
  const x = randomDense(dtype, n, rank, n)
  return rounded(dtype, productOf(x, adjointOf(x)))
}

function permuted(a: DenseMatrix, p: Int32Array): DenseMatrix {
  return tabulate(a.dtype, a.rows, a.cols, (i, j) => entryAt(a, p[i], p[j]))
}

function expectAccurate(a: DenseMatrix, rank?: number): void {
  const factor = pivotedCholesky(a)
  const l = factor.lower()
  if (rank !== undefined) expect([factor.rank, l.rows, l.cols]).toEqual([rank, a.rows, rank])
  expect(factorRatio(permuted(a, factor.permutation), l)).toBeLessThan(RATIO_LIMIT)
  for (let k = 1; k < l.cols; k++) expect(entryAt(l, k, k)[0]).toBeLessThanOrEqual(entryAt(l, k - 1, k - 1)[0])
  const b = rounded(a.dtype, productOf(a, randomDense(a.dtype, a.rows, 2)))
  expect(solveRatio(a, factor.solve(b), b)).toBeLessThan(RATIO_LIMIT)
}

describe.each(ALL_DTYPES)('pivoted Cholesky in %s', (dtype) => {
  it("passes LAPACK's ratios on its matrix types", () => {
    for (const { name, a, zeroRow } of lapackTestMatrices(dtype, 23, 1, 2)) {
      // At 0.1/ε the smallest pivots are as small as the tolerance.
      expectAccurate(a, name === 'condition 0.1/ε' ? undefined : zeroRow === undefined ? 23 : 22)
    }
  })

  it('finds ranks around the edges of panels', () => {
    for (const n of [0, 1, PANEL_WIDTH, PANEL_WIDTH + 1]) expectAccurate(randomDefinite(dtype, n), n)
    // The dtypes share out the ranks just below, at and just above the edge.
    for (const rank of [0, PANEL_WIDTH - 1 + (ALL_DTYPES.indexOf(dtype) % 3)]) {
      expectAccurate(ofRank(dtype, PANEL_WIDTH + 12, rank), rank)
    }
  })

  it.each(['lower', 'upper'] as const)('works in place in the %s triangle alone', (triangle) => {
    const a = ofRank(dtype, 30, 11)
    const isKept = (i: number, j: number): boolean => (triangle === 'lower' ? i >= j : i <= j)
    const half = tabulate(dtype, 30, 30, (i, j) => (isKept(i, j) ? entryAt(a, i, j) : [Number.NaN, Number.NaN]), 2)
    const guards = half.data.map((part) => Number(Number.isNaN(part)))
    const { rank, permutation } = pstrf(half, { triangle })
    const stored = triangleOf(half, triangle)
    expect(rank).toBe(11)
    expect(factorRatio(permuted(a, permutation), triangle === 'lower' ? stored : adjointOf(stored))).toBeLessThan(
      RATIO_LIMIT,
    )
    expect(half.data.map((part) => Number(Number.isNaN(part)))).toEqual(guards)
  })

  it('refuses a system with no solution', () => {
    const factor = pivotedCholesky(ofRank(dtype, 20, 8))
    expect(errorOf(() => factor.solve(randomDense(dtype, 20, 1, 99)))).toMatchObject({ code: 'SINGULAR' })
    expect(factor.rcond()).toBe(0)
  })
})

describe('pivoted Cholesky', () => {
  it('carries later interchanges into several earlier panels', () => {
    expectAccurate(ofRank('float64', 2 * PANEL_WIDTH + 20, 2 * PANEL_WIDTH + 5), 2 * PANEL_WIDTH + 5)
  })

  it.each([0, 5, PANEL_WIDTH + 5, 2 * PANEL_WIDTH])('gives the first %i columns under that rank limit', (maxRank) => {
    const a = randomDefinite('float64', 4 * PANEL_WIDTH + 20)
    const [whole, part] = [pivotedCholesky(a), pivotedCholesky(a, { maxRank })]
    const [full, l] = [whole.lower(), part.lower()]
    expect(part.rank).toBe(maxRank)
    const differences = tabulate('float64', a.rows, maxRank, (i, j) => [
      entryAt(l, i, j)[0] - entryAt(full, whole.permutation.indexOf(part.permutation[i]), j)[0],
      0,
    ])
    expect(differences.data.every((difference) => Math.abs(difference) < 1e-13)).toBe(true)
  })

  it('updates no trailing matrix for a low rank', () => {
    const refuse = (): never => {
      throw new Error('A level 3 update was made')
    }
    const kernels = { name: 'level 2', create: () => ({ herk: refuse, gemm: refuse, gemmt: refuse }) }
    const a = randomDefinite('float64', 4 * PANEL_WIDTH + 20)
    expect(pivotedCholesky(a, { kernels, maxRank: PANEL_WIDTH + 5 }).rank).toBe(PANEL_WIDTH + 5)
    expect(() => pivotedCholesky(a, { kernels })).toThrow('level 3')
  })

  it('stops at the tolerance', () => {
    const a = dense([
      [1e-3, 0, 0],
      [0, 4, 0],
      [0, 0, 1e-20],
    ])
    expect([undefined, 0, 3e-4, 1].map((zeroTolerance) => pivotedCholesky(a, { zeroTolerance }).rank)).toEqual([
      2, 3, 1, 0,
    ])
    expect([...pivotedCholesky(a).permutation]).toEqual([1, 0, 2])
    expect(pivotedCholesky(a, { zeroTolerance: 0 }).rcond() / 2.5e-21).toBeCloseTo(1)
  })

  it.each([
    [
      "Lucas's example",
      [
        [1, 0, 0],
        [0, 0, 1],
        [0, 1, 0],
      ],
      1,
    ],
    [
      'a negative pivot',
      [
        [1, 2],
        [2, 2],
      ],
      0,
    ],
    ['a negative definite matrix', [[-1]], 0],
    [
      'a zero diagonal',
      [
        [0, 1e-30],
        [1e-30, 0],
      ],
      0,
    ],
    [
      'multipliers that overflow',
      [
        [1e-300, 1e300],
        [1e300, 1e-300],
      ],
      1,
    ],
  ])('tells that %s is not semidefinite', (_name, rows, index) => {
    const a = dense(rows)
    const before = cloneDense(a)
    expect(errorOf(() => pstrf(a))).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index })
    expect(sameBits(a.data, before.data)).toBe(true)
  })

  it.each([{ maxRank: 1.5 }, { maxRank: -1 }, { zeroTolerance: Number.NaN }])('refuses %o', (options) => {
    expect(errorOf(() => pivotedCholesky(dense([[1]]), options))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  })

  it('gives the same bits on two threads', () => {
    const a = randomDefinite('complex64', 620)
    const alone = pivotedCholesky(a, { threads: 1 }).lower()
    const factor = pivotedCholesky(a, { threads: 2 })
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
