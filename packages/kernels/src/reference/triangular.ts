import type { DenseMatrix, Triangle } from '@cholla/core'
import { modulus } from '@cholla/core/internal'
import type { TriangularForm } from '../contract.ts'
import {
  assign,
  conjugated,
  imaginaryOf,
  realOf,
  type Strided,
  strided,
  sum,
  sumProducts,
  transposed,
} from './entries.ts'

/** a(i, j) = (a(i, j) − sum) / (re + i·im) */
function subtractSumAndDivide(a: Strided, i: number, j: number, re: number, im = 0): void {
  const x = realOf(a, i, j) - sum.re
  const y = imaginaryOf(a, i, j) - sum.im
  if (im === 0) assign(a, i, j, x / re, y / re)
  else {
    const size = modulus(re, im)
    assign(a, i, j, (x * (re / size) + y * (im / size)) / size, (y * (re / size) - x * (im / size)) / size)
  }
}

export function trsm(t: DenseMatrix, b: DenseMatrix, { side, triangle, operation, unit }: TriangularForm): void {
  // X T = B is Tᵀ Xᵀ = Bᵀ.
  const left = side === 'left'
  const system = left ? strided(t, operation) : transposed(strided(t, operation))
  const x = left ? strided(b) : transposed(strided(b))
  const isLower = ((triangle === 'lower') === (operation === 'none')) === left
  const n = t.rows
  for (let j = 0; j < x.cols; j++) {
    for (let step = 0; step < n; step++) {
      const i = isLower ? step : n - 1 - step
      sumProducts(system, i, x, j, isLower ? 0 : i + 1, isLower ? i : n)
      if (unit) subtractSumAndDivide(x, i, j, 1)
      else subtractSumAndDivide(x, i, j, realOf(system, i, i), imaginaryOf(system, i, i))
    }
  }
}

export function potrf(a: DenseMatrix, triangle: Triangle): number {
  const l = strided(a, triangle === 'lower' ? 'none' : 'adjoint')
  const adjoint = conjugated(transposed(l))
  for (let j = 0; j < a.cols; j++) {
    sumProducts(l, j, adjoint, j, 0, j)
    const pivot = realOf(l, j, j) - sum.re
    if (!(pivot > 0)) return j
    assign(l, j, j, Math.sqrt(pivot), 0)
    for (let i = j + 1; i < a.rows; i++) {
      sumProducts(l, i, adjoint, j, 0, j)
      subtractSumAndDivide(l, i, j, realOf(l, j, j))
    }
  }
  return -1
}

export function forwardSolve(panel: DenseMatrix, vector: DenseMatrix): void {
  const [l, x] = [strided(panel), strided(vector)]
  for (let i = 0; i < panel.rows; i++) {
    sumProducts(l, i, x, 0, 0, Math.min(i, panel.cols))
    subtractSumAndDivide(x, i, 0, i < panel.cols ? realOf(l, i, i) : 1)
  }
}

export function backwardSolve(panel: DenseMatrix, vector: DenseMatrix): void {
  const [adjoint, x] = [strided(panel, 'adjoint'), strided(vector)]
  for (let i = panel.cols - 1; i >= 0; i--) {
    sumProducts(adjoint, i, x, 0, i + 1, panel.rows)
    subtractSumAndDivide(x, i, 0, realOf(adjoint, i, i))
  }
}
