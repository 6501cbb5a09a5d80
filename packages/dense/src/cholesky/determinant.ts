import { decimalProduct } from '../decimal.ts'
import type { Determinant } from './interface.ts'

/** det A = Π Lⱼⱼ² */
export function determinantOf(order: number, diagonalEntry: (j: number) => number): Determinant {
  const terms = Array.from({ length: 2 * order }, (_, k) => ({ re: diagonalEntry(k >> 1), im: 0 }))
  const { mantissa, exponent } = decimalProduct(terms)
  return { mantissa: mantissa.re, exponent }
}
