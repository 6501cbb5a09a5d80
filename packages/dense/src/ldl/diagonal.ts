/** What the blocks of D tell about A. */

import type { Complex, DenseMatrix, DType } from '@cholla/core'
import { modulus, widthOf, zeros } from '@cholla/core/internal'
import { type Decimal, decimalProduct } from '../factor/decimal.ts'
import type { Inertia } from './interface.ts'
import { divideByPivot, doublePivot, type PivotBlock, singlePivot } from './pivot-block.ts'

/** Four numbers for each column of D: the parts of its diagonal entry, and of the entry below. */
export function flattened(pivots: readonly PivotBlock[], n: number): Float64Array {
  const d = new Float64Array(4 * n)
  let at = 0
  for (const { order, entries } of pivots) {
    const lower = order === 1 ? entries : [entries[0], entries[1], entries[3]]
    d.set(
      lower.flatMap(({ re, im }) => [re, im]),
      at,
    )
    at += 4 * order
  }
  return d
}

export function blocksOf(d: Float64Array, hermitian: boolean): PivotBlock[] {
  const entry = (at: number): Complex => ({ re: d[at], im: d[at + 1] })
  const pivots: PivotBlock[] = []
  for (let at = 0; at < d.length; at += 4 * pivots[pivots.length - 1].order) {
    const isPair = d[at + 2] !== 0 || d[at + 3] !== 0
    pivots.push(
      isPair ? doublePivot(entry(at), entry(at + 2), entry(at + 4), hermitian ? -1 : 1) : singlePivot(entry(at)),
    )
  }
  return pivots
}

/** By Sylvester's law a Hermitian A has the inertia of D. A 2 × 2 pivot has one eigenvalue of each sign. */
export function inertiaOf(pivots: readonly PivotBlock[]): Inertia {
  const inertia = { positive: 0, negative: 0, zero: 0 }
  for (const { order, determinant } of pivots) {
    if (order === 2 || determinant.re > 0) inertia.positive++
    if (order === 2 || determinant.re < 0) inertia.negative++
    if (order === 1 && determinant.re === 0) inertia.zero++
  }
  return inertia
}

export function logDetOf(pivots: readonly PivotBlock[]): number {
  let sum = 0
  for (const { order, scale, determinant } of pivots) {
    sum += order * Math.log(scale) + Math.log(modulus(determinant.re, determinant.im))
  }
  return sum
}

export function determinantOf(pivots: readonly PivotBlock[]): Decimal {
  return decimalProduct(
    pivots.flatMap(({ order, scale, determinant }) => {
      const size = { re: scale, im: 0 }
      return order === 1 ? [determinant, size] : [determinant, size, size]
    }),
  )
}

export function blockDiagonalOf<D extends DType>(dtype: D, n: number, pivots: readonly PivotBlock[]): DenseMatrix<D> {
  const d = zeros(dtype, n, n)
  const width = widthOf(dtype)
  let k = 0
  for (const { order, entries } of pivots) {
    for (const [place, { re, im }] of entries.entries()) {
      const at = width * (k + (place % 2) + (k + (place >> 1)) * n)
      d.data[at] = re
      if (width === 2) d.data[at + 1] = im
    }
    k += order
  }
  return d
}

/** X = D⁻¹ X */
export function solveBlockDiagonal(
  pivots: readonly PivotBlock[],
  { dtype, cols, data, offset, ld }: DenseMatrix,
): void {
  for (let j = 0; j < cols; j++) {
    let at = offset + j * ld
    for (const pivot of pivots) {
      divideByPivot(pivot, 'left', data, widthOf(dtype), at, 1)
      at += pivot.order
    }
  }
}
