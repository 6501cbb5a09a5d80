/** The pivots of an LDLᵀ factorization. */
import type { Complex, DenseMatrix } from '@cholla/core'
import { isComplex, modulus } from '@cholla/core/internal'

export const ZERO: Complex = { re: 0, im: 0 }

export const plus = (x: Complex, y: Complex): Complex => ({ re: x.re + y.re, im: x.im + y.im })
export const minus = (x: Complex, y: Complex): Complex => ({ re: x.re - y.re, im: x.im - y.im })
export const times = (x: Complex, y: Complex): Complex => ({
  re: x.re * y.re - x.im * y.im,
  im: x.re * y.im + x.im * y.re,
})
const scaled = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor })

/** The entry across the diagonal from `x`. */
export const mirror = (x: Complex, hermitian: boolean): Complex => (hermitian ? { re: x.re, im: 0 - x.im } : x)

/** The pivot a, or [a b̃; b c] where b̃ mirrors b. */
export interface PivotBlock {
  readonly width: 1 | 2
  readonly a: Complex
  readonly b: Complex
  readonly c: Complex
}

function entryOf({ dtype, data, offset, ld }: DenseMatrix, i: number, j: number): Complex {
  const at = offset + i + j * ld
  return isComplex(dtype) ? { re: data[2 * at], im: data[2 * at + 1] } : { re: data[at], im: 0 }
}

/** The pivot that starts at column j of a block diagonal, stored as `pivotPanel` does. */
export function pivotAt(d: DenseMatrix, j: number): PivotBlock {
  const b = entryOf(d, 1, j)
  const isPair = b.re !== 0 || b.im !== 0
  return { width: isPair ? 2 : 1, a: entryOf(d, 0, j), b, c: isPair ? entryOf(d, 0, j + 1) : ZERO }
}

/** Zero for zero, as in a pseudo-inverse. */
function reciprocal({ re, im }: Complex): Complex {
  const size = modulus(re, im)
  return size === 0 ? ZERO : { re: re / size / size, im: (0 - im) / size / size }
}

/** The determinant of a 2 × 2 pivot, divided by |b|² so that it stays in range. */
function relativeDeterminant({ a, b, c }: PivotBlock, hermitian: boolean): Complex {
  const scale = 1 / modulus(b.re, b.im)
  const unit = scaled(b, scale)
  return minus(times(scaled(a, scale), scaled(c, scale)), times(unit, mirror(unit, hermitian)))
}

export function invertPivot(pivot: PivotBlock, hermitian: boolean): PivotBlock {
  const { width, a, b, c } = pivot
  if (width === 1) return { width, a: reciprocal(a), b, c }
  const scale = 1 / modulus(b.re, b.im)
  const factor = scaled(reciprocal(relativeDeterminant(pivot, hermitian)), scale)
  return {
    width,
    a: times(scaled(c, scale), factor),
    b: times(scaled(b, -scale), factor),
    c: times(scaled(a, scale), factor),
  }
}
