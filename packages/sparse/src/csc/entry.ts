/** Single entries of an array of values, real or complex. */
import type { Complex, DType, Values } from '@cholla/core'
import { isComplex, modulus } from '@cholla/core/internal'

export type EntryOf<D extends DType> = D extends 'complex64' | 'complex128' ? Complex : number

/** Entry `p`, as a caller sees it. */
export function entryAt<D extends DType>(dtype: D, values: Values, p: number): EntryOf<D> {
  return (isComplex(dtype) ? { re: values[2 * p], im: values[2 * p + 1] } : values[p]) as EntryOf<D>
}

/** The modulus of entry `p`. */
export function sizeAt(values: Values, complex: boolean, p: number): number {
  return complex ? modulus(values[2 * p], values[2 * p + 1]) : Math.abs(values[p])
}

/** to[r] = from[p], for entries of `width` numbers. */
export function copyEntry(width: number, from: Values, p: number, to: Values, r: number): void {
  to[width * r] = from[width * p]
  if (width === 2) to[2 * r + 1] = from[2 * p + 1]
}

/** to[r] += (re + i·im) from[p]. Real entries take no notice of `im`. */
export function addMultiple(
  complex: boolean,
  re: number,
  im: number,
  from: Values,
  p: number,
  to: Values,
  r: number,
): void {
  if (complex) {
    const fromRe = from[2 * p]
    const fromIm = from[2 * p + 1]
    to[2 * r] += re * fromRe - im * fromIm
    to[2 * r + 1] += re * fromIm + im * fromRe
  } else to[r] += re * from[p]
}
