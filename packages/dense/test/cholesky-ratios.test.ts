/** LAPACK's test ratios for full storage, with NaN in the other triangle and in guard cells. */
import type { DenseMatrix, DType, Triangle } from '@cholla/core'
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
  productOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  roundoffOf,
  sameBits,
  solveRatio,
  tabulate,
  triangleOf,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { denseCholesky, pocon, porfs, potrf, potri, potrs } from '../src/index.ts'

const TRIANGLES = ['lower', 'upper'] as const
const PADDING = 2

const isIn = (triangle: Triangle, i: number, j: number) => (triangle === 'lower' ? i >= j : i <= j)
const guardsOf = ({ data }: DenseMatrix) => Uint8Array.from(data, (value) => Number(Number.isNaN(value)))
const rounded = (dtype: DType, a: DenseMatrix) => tabulate(dtype, a.rows, a.cols, (i, j) => entryAt(a, i, j), PADDING)

function guarded(a: DenseMatrix, triangle: Triangle): DenseMatrix {
  return tabulate(
    a.dtype,
    a.rows,
    a.cols,
    (i, j) => (isIn(triangle, i, j) ? entryAt(a, i, j) : [Number.NaN, Number.NaN]),
    PADDING,
  )
}

function mirrored(a: DenseMatrix, triangle: Triangle): DenseMatrix {
  return tabulate(a.dtype, a.rows, a.cols, (i, j) =>
    isIn(triangle, i, j) ? entryAt(a, i, j) : [entryAt(a, j, i)[0], -entryAt(a, j, i)[1]],
  )
}

function lowerOf(factor: DenseMatrix, triangle: Triangle): DenseMatrix {
  return triangle === 'lower' ? triangleOf(factor, triangle) : adjointOf(triangleOf(factor, triangle))
}

/** ‖Z − A A⁻¹ Z‖ / (n ‖A‖ ‖A⁻¹‖ ‖Z‖ ε). With Z = I this is LAPACK's ratio; a few random columns cost far less. */
function inverseRatio(a: DenseMatrix, inverse: DenseMatrix): number {
  const n = a.rows
  const z = n > 20 ? randomDense(a.dtype, n, 2) : tabulate(a.dtype, n, n, (i, j) => [Number(i === j), 0])
  const error = oneNormOf(differenceOf(productOf(a, productOf(inverse, z)), z))
  return error / (n * roundoffOf(a.dtype) * (oneNormOf(a) * oneNormOf(inverse)) * oneNormOf(z))
}

function checkRatios(a: DenseMatrix, triangle: Triangle, label: string): void {
  const { dtype, rows: n } = a
  const options = { triangle }
  const stored = guarded(a, triangle)
  const factor = cloneDense(stored)
  potrf(factor, options)
  const b = rounded(dtype, productOf(a, randomDense(dtype, n, 2)))
  const x = cloneDense(b)
  potrs(factor, x, options)
  const refined = cloneDense(x)
  const bounds = porfs(stored, factor, b, refined, options)
  const estimates = [pocon(factor, options), pocon(factor, { triangle, norm: oneNormOf(a) })]
  const half = cloneDense(factor)
  potri(half, options)
  const inverse = mirrored(half, triangle)
  const condition = oneNormOf(a) * oneNormOf(inverse)
  const ratios = {
    factor: factorRatio(a, lowerOf(factor, triangle)),
    inverse: inverseRatio(a, inverse),
    solve: solveRatio(a, x, b),
    refined: solveRatio(a, refined, b),
    backward: bounds.componentwiseBackwardError / ((n + 1) * roundoffOf(dtype)),
    condition: Math.max(...estimates.flatMap((rcond) => [rcond * condition, 1 / (rcond * condition)])),
  }
  for (const [name, ratio] of Object.entries(ratios)) expect(ratio, `${name}, ${label}`).toBeLessThan(RATIO_LIMIT)
  expect(sameBits(guardsOf(half), guardsOf(stored)) && sameBits(guardsOf(refined), guardsOf(b)), label).toBe(true)
}

test.each(ALL_DTYPES)("%s meets LAPACK's ratios on its matrix types", (dtype) => {
  for (const n of [1, 2, 5, 16, 33]) {
    for (const [k, { name, a, zeroRow }] of [...lapackTestMatrices(dtype, n, n)].entries()) {
      for (const triangle of n < 16 ? TRIANGLES : [TRIANGLES[(k + n) % 2]]) {
        if (zeroRow === undefined) checkRatios(a, triangle, `${name}, n = ${n}, ${triangle}`)
        else {
          const stored = guarded(a, triangle)
          expect(errorOf(() => potrf(stored, { triangle }))).toMatchObject({
            code: 'NOT_POSITIVE_DEFINITE',
            index: zeroRow,
          })
          expect(sameBits(stored.data, guarded(a, triangle).data)).toBe(true)
        }
      }
    }
  }
})

test('and around the edges of blocks', () => {
  for (const [k, n] of [31, 32, 63, 64, 65, 129, 384, 385].entries()) {
    const dtype = ALL_DTYPES[(k + 2) % 4]
    for (const triangle of n < 200 ? TRIANGLES : [TRIANGLES[k % 2]]) {
      checkRatios(randomDefinite(dtype, n, n), triangle, `${dtype}, n = ${n}, ${triangle}`)
    }
  }
})

test.each(ALL_DTYPES)('%s: a partial factorization leaves the Schur complement', (dtype) => {
  const sizes = [[0, 0], [1, 0], [7, 3], [20, 0], [20, 19], [45, 16], ...(dtype === 'complex64' ? [[278, 20]] : [])]
  for (const [n, pivots] of sizes) {
    const definite = randomDefinite(dtype, n, n)
    const a = tabulate(dtype, n, n, (i, j) => (i === j && i >= pivots ? [-1, 0] : entryAt(definite, i, j)))
    for (const triangle of TRIANGLES) {
      const stored = guarded(a, triangle)
      potrf(stored, { triangle, pivots })
      expect(sameBits(guardsOf(stored), guardsOf(guarded(a, triangle)))).toBe(true)
      const whole = mirrored(stored, triangle)
      const l = tabulate(dtype, n, pivots, (i, j) => (i >= j ? entryAt(whole, i, j) : [0, 0]))
      const schur = tabulate(dtype, n, n, (i, j) => (Math.min(i, j) >= pivots ? entryAt(whole, i, j) : [0, 0]))
      const error = oneNormOf(differenceOf(differenceOf(a, productOf(l, adjointOf(l))), schur))
      expect(error).toBeLessThanOrEqual(RATIO_LIMIT * n * roundoffOf(dtype) * oneNormOf(a))
    }
  }
})

test('the inverse and wide solves and products have the same bits on any number of threads', () => {
  const a = randomDefinite('float32', 800)
  const b = randomDense('float32', 800, 130)
  const [alone, shared] = [1, 3].map((threads) => {
    const factor = denseCholesky(a, { threads })
    const x = cloneDense(b)
    potrs(factor.lower(), x, { threads })
    return [factor.inverse(), factor.solve(b), factor.solveLower(b), factor.multiplyLower(b), x]
  })
  expect(inverseRatio(a, alone[0])).toBeLessThan(RATIO_LIMIT)
  for (const [k, { data }] of shared.entries()) {
    expect(sameBits(data, alone[k].data)).toBe(true)
    expect(data.buffer).toBeInstanceOf(ArrayBuffer)
  }
})
