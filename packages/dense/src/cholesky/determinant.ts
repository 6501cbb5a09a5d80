import type { Determinant } from '@cholla/core'
import { decimalProduct } from '../factor/decimal.ts'

/** det A = Π Lⱼⱼ² */
export function choleskyDeterminant(order: number, diagonalEntry: (j: number) => number): Determinant {
  const terms = Array.from({ length: 2 * order }, (_, k) => ({ re: diagonalEntry(k >> 1), im: 0 }))
  const { mantissa, exponent } = decimalProduct(terms)
  return { mantissa: mantissa.re, exponent }
}
