import type { DenseMatrix, Scalar, Triangle } from '@cholla/core'
import { imaginaryPart, realPart } from '@cholla/core/internal'
import type { Operation, Placement, ProductForm, RankForm, TriangleProductForm } from '../contract.ts'
import { assign, imaginaryOf, realOf, type Strided, strided, sum, sumProducts } from './entries.ts'

function multiply(alpha: Scalar, a: Strided, b: Strided, beta: Scalar, c: Strided, triangle?: Triangle): void {
  const [alphaRe, alphaIm, betaRe, betaIm] = [
    realPart(alpha),
    imaginaryPart(alpha),
    realPart(beta),
    imaginaryPart(beta),
  ]
  const depth = alphaRe === 0 && alphaIm === 0 ? 0 : a.cols
  const isRead = betaRe !== 0 || betaIm !== 0
  for (let j = 0; j < c.cols; j++) {
    const end = triangle === 'upper' ? j + 1 : c.rows
    for (let i = triangle === 'lower' ? j : 0; i < end; i++) {
      sumProducts(a, i, b, j, 0, depth)
      const oldRe = isRead ? realOf(c, i, j) : 0
      const oldIm = isRead ? imaginaryOf(c, i, j) : 0
      const re = alphaRe * sum.re - alphaIm * sum.im + (betaRe * oldRe - betaIm * oldIm)
      const im = alphaRe * sum.im + alphaIm * sum.re + (betaRe * oldIm + betaIm * oldRe)
      assign(c, i, j, re, im)
    }
  }
}

export function gemm(
  alpha: Scalar,
  a: DenseMatrix,
  b: DenseMatrix,
  beta: Scalar,
  c: DenseMatrix,
  form: ProductForm,
): void {
  multiply(alpha, strided(a, form.a), strided(b, form.b), beta, strided(c))
}

export function gemmt(
  alpha: Scalar,
  a: DenseMatrix,
  b: DenseMatrix,
  beta: Scalar,
  c: DenseMatrix,
  form: TriangleProductForm,
): void {
  multiply(alpha, strided(a, form.a), strided(b, form.b), beta, strided(c), form.triangle)
}

export function gemv(alpha: Scalar, a: DenseMatrix, x: DenseMatrix, y: DenseMatrix, operation: Operation): void {
  multiply(alpha, strided(a, operation), strided(x), 1, strided(y))
}

/** A and its `flipped` self, in the order of the product. */
function factorsOf(a: DenseMatrix, flipped: Operation, { transposed }: RankForm): [Strided, Strided] {
  return transposed ? [strided(a, flipped), strided(a)] : [strided(a), strided(a, flipped)]
}

export function herk(alpha: number, a: DenseMatrix, beta: number, c: DenseMatrix, form: RankForm): void {
  const target = strided(c)
  multiply(alpha, ...factorsOf(a, 'adjoint', form), beta, target, form.triangle)
  for (let j = 0; j < c.cols; j++) assign(target, j, j, realOf(target, j, j), 0)
}

export function syrk(alpha: Scalar, a: DenseMatrix, beta: Scalar, c: DenseMatrix, form: RankForm): void {
  multiply(alpha, ...factorsOf(a, 'transpose', form), beta, strided(c), form.triangle)
}

export function extendAdd(source: DenseMatrix, target: DenseMatrix, placement: Placement): void {
  const { positions, first, row, col, targetRow, targetCol } = placement
  const [from, to] = [strided(source), strided(target)]
  for (let j = 0; j < source.cols; j++) {
    const q = positions[first + col + j] - targetCol
    for (let i = Math.max(0, col + j - row); i < source.rows; i++) {
      const p = positions[first + row + i] - targetRow
      assign(to, p, q, realOf(to, p, q) + realOf(from, i, j), imaginaryOf(to, p, q) + imaginaryOf(from, i, j))
    }
  }
}
