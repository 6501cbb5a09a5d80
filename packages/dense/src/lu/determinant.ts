import type { Complex, DenseMatrix, Determinant, DType } from '@cholla/core'
import { imaginaryPart, isComplex, realPart } from '@cholla/core/internal'
import { decimalProduct } from '../factor/decimal.ts'

/** det A, from the row exchanges and the U of 2^exponent A. */
export function luDeterminant<D extends DType>(u: DenseMatrix<D>, swaps: Int32Array, exponent: number): Determinant<D> {
  const { rows, data, offset, ld } = u
  const complex = isComplex(u.dtype)
  const terms: Complex[] = []
  for (let j = 0, at = offset; j < rows; j++, at += ld + 1) {
    terms.push(complex ? { re: data[2 * at], im: data[2 * at + 1] } : { re: data[at], im: 0 })
    terms.push({ re: (swaps[j] === j ? 1 : -1) * 2 ** -exponent, im: 0 })
  }
  const product = decimalProduct(terms)
  return { ...product, mantissa: complex ? product.mantissa : product.mantissa.re } as Determinant<D>
}

export function logOfModulus({ mantissa, exponent }: Determinant<DType>): number {
  return Math.log(Math.hypot(realPart(mantissa), imaginaryPart(mantissa))) + exponent * Math.LN10
}
