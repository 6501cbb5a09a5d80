/** What the blocks of D tell about A. */
import type { Complex, DenseMatrix, DType } from '@cholla/core'
import { modulus, widthOf, zeros } from '@cholla/core/internal'
import type { Inertia } from './interface.ts'
import { divideByPivot, type PivotBlock, times } from './pivot-block.ts'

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

interface Scaled {
  readonly mantissa: Complex
  readonly exponent: number
}

export function determinantOf(pivots: readonly PivotBlock[]): Scaled {
  let product: Scaled = { mantissa: { re: 1, im: 0 }, exponent: 0 }
  for (const { order, scale, determinant } of pivots) {
    if (scale === 0) return { mantissa: { re: 0, im: 0 }, exponent: 0 }
    const size = normalized({ re: scale, im: 0 }, 0)
    const factor = times(determinant, { re: size.mantissa.re ** order, im: 0 })
    product = normalized(times(product.mantissa, factor), product.exponent + order * size.exponent)
  }
  return product
}

function normalized({ re, im }: Complex, exponent: number): Scaled {
  const shift = Math.floor(Math.log10(modulus(re, im)))
  // In two steps, because the reciprocal of a subnormal number overflows.
  const [half, rest] = [10 ** (Math.abs(shift) >> 1), 10 ** ((Math.abs(shift) + 1) >> 1)]
  const shifted = (part: number): number => (shift < 0 ? part * half * rest : part / half / rest)
  const mantissa = { re: shifted(re), im: shifted(im) }
  // Next to a power of ten, rounding can leave the mantissa just outside its range.
  const size = modulus(mantissa.re, mantissa.im)
  if (size >= 1 && size < 10) return { mantissa, exponent: exponent + shift }
  return {
    mantissa: { re: mantissa.re / size, im: mantissa.im / size },
    exponent: exponent + shift + (size < 1 ? 0 : 1),
  }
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
