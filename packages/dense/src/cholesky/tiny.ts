/** Plain loops for matrices so small that calling a kernel costs more than the arithmetic. Each is compact. */
import type { DenseMatrix, Values } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'

/** The largest order at which these loops beat the kernels, for real and complex matrices alike. */
const TINY_ORDER = 10

export interface TinyLoops {
  /** Overwrites the lower triangle from `l[at]` with L. Gives the first pivot that is not positive, or −1. */
  factor(n: number, l: Values, at: number): number
  /** Overwrites the column from `x[top]` with (L Lᴴ)⁻¹ x. */
  solve(n: number, l: Values, at: number, x: Values, top: number): void
}

/** The loops for the members of a batch, if they are small enough. */
export function tinyLoopsFor({ dtype, rows }: DenseMatrix): TinyLoops | undefined {
  if (rows > TINY_ORDER) return undefined
  return isComplex(dtype) ? { factor: factorComplex, solve: solveComplex } : { factor: factorReal, solve: solveReal }
}

function factorReal(n: number, l: Values, at: number): number {
  for (let j = 0; j < n; j++) {
    const diagonal = at + j + j * n
    let pivot = l[diagonal]
    for (let q = at + j; q < diagonal; q += n) pivot -= l[q] * l[q]
    if (!(pivot > 0)) return j
    const root = Math.sqrt(pivot)
    l[diagonal] = root
    for (let down = 1; down < n - j; down++) {
      let sum = l[diagonal + down]
      for (let q = at + j; q < diagonal; q += n) sum -= l[q + down] * l[q]
      l[diagonal + down] = sum / root
    }
  }
  return -1
}

function factorComplex(n: number, l: Values, at: number): number {
  for (let j = 0; j < n; j++) {
    const diagonal = at + 2 * (j + j * n)
    let pivot = l[diagonal]
    for (let q = at + 2 * j; q < diagonal; q += 2 * n) pivot -= l[q] * l[q] + l[q + 1] * l[q + 1]
    if (!(pivot > 0)) return j
    const root = Math.sqrt(pivot)
    l[diagonal] = root
    l[diagonal + 1] = 0
    for (let down = 2; down < 2 * (n - j); down += 2) {
      let re = l[diagonal + down]
      let im = l[diagonal + down + 1]
      for (let q = at + 2 * j; q < diagonal; q += 2 * n) {
        re -= l[q + down] * l[q] + l[q + down + 1] * l[q + 1]
        im -= l[q + down + 1] * l[q] - l[q + down] * l[q + 1]
      }
      l[diagonal + down] = re / root
      l[diagonal + down + 1] = im / root
    }
  }
  return -1
}

function solveReal(n: number, l: Values, at: number, x: Values, top: number): void {
  for (let i = 0; i < n; i++) {
    let sum = x[top + i]
    for (let j = 0; j < i; j++) sum -= l[at + i + j * n] * x[top + j]
    x[top + i] = sum / l[at + i + i * n]
  }
  for (let j = n - 1; j >= 0; j--) {
    let sum = x[top + j]
    for (let i = j + 1; i < n; i++) sum -= l[at + i + j * n] * x[top + i]
    x[top + j] = sum / l[at + j + j * n]
  }
}

function solveComplex(n: number, l: Values, at: number, x: Values, top: number): void {
  const end = top + 2 * n
  for (let row = top; row < end; row += 2) {
    let re = x[row]
    let im = x[row + 1]
    let p = at + row - top
    for (let q = top; q < row; q += 2, p += 2 * n) {
      re -= l[p] * x[q] - l[p + 1] * x[q + 1]
      im -= l[p] * x[q + 1] + l[p + 1] * x[q]
    }
    x[row] = re / l[p]
    x[row + 1] = im / l[p]
  }
  for (let row = end - 2; row >= top; row -= 2) {
    let re = x[row]
    let im = x[row + 1]
    const diagonal = at + (row - top) * (n + 1)
    for (let q = row + 2, p = diagonal + 2; q < end; q += 2, p += 2) {
      re -= l[p] * x[q] + l[p + 1] * x[q + 1]
      im -= l[p] * x[q + 1] - l[p + 1] * x[q]
    }
    x[row] = re / l[diagonal]
    x[row + 1] = im / l[diagonal]
  }
}
