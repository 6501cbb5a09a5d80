import type { Determinant } from './interface.ts'

/** det A = Π Lⱼⱼ² */
export function determinantOf(order: number, diagonalEntry: (j: number) => number): Determinant {
  let product = { mantissa: 1, exponent: 0 }
  for (let j = 0; j < order; j++) {
    const entry = diagonalEntry(j)
    product = times(times(product, entry), entry)
  }
  return product
}

function times({ mantissa, exponent }: Determinant, factor: number): Determinant {
  const product = mantissa * factor
  const shift = Math.floor(Math.log10(product))
  const shifted = shift < 0 ? product * 10 ** -shift : product / 10 ** shift
  // Next to a power of ten, rounding can leave the quotient just outside its range.
  if (shifted >= 10) return { mantissa: 1, exponent: exponent + shift + 1 }
  return { mantissa: Math.max(1, shifted), exponent: exponent + shift }
}
