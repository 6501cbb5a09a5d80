/** Arithmetic on the coefficients of a method. Real ones keep an imaginary part of zero. */
import type { Complex } from '@cholla/core'
import { modulus } from '@cholla/core/internal'

export const ONE: Complex = { re: 1, im: 0 }

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }
}

/** a / b, without squaring either. */
export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b.re, b.im)
  return times({ re: a.re / size, im: a.im / size }, { re: b.re / size, im: -b.im / size })
}

export function negative({ re, im }: Complex): Complex {
  return { re: -re, im: -im }
}

export function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im }
}

/** Whether `a` is finite and not zero. */
export function isRegular({ re, im }: Complex): boolean {
  const size = Math.abs(re) + Math.abs(im)
  return size > 0 && size < Infinity
}

/** Entry `k` of an array whose entries are `width` numbers. */
export function entryAt(values: ArrayLike<number>, width: number, k: number): Complex {
  return { re: values[width * k], im: width === 2 ? values[2 * k + 1] : 0 }
}

/** Overwrites y with R⁻¹ y, on the indices from `first` up to `end`, for the upper triangle with these `columns`. */
export function substituteBack(columns: Complex[][], y: Complex[], first: number, end: number): Complex[] {
  for (let j = end - 1; j >= first; j--) {
    y[j] = over(y[j], columns[j][j])
    for (let i = first; i < j; i++) y[i] = plusMultiple(y[i], -1, times(y[j], columns[j][i]))
  }
  return y
}

/** a + factor · b */
export function plusMultiple(a: Complex, factor: number, b: Complex): Complex {
  return { re: a.re + factor * b.re, im: a.im + factor * b.im }
}

export function real(re: number): Complex {
  return { re, im: 0 }
}

export function magnitude(a: Complex): number {
  return modulus(a.re, a.im)
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im }
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im }
}
