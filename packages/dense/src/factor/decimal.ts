/** Products that leave the range of a number, such as determinants. */
import type { Complex } from '@cholla/core'
import { modulus } from '@cholla/core/internal'

/** mantissa × 10^exponent, with 1 ≤ |mantissa| < 10, or both 0. */
export interface Decimal {
  readonly mantissa: Complex
  readonly exponent: number
}

export function times(x: Complex, y: Complex): Complex {
  return { re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re }
}

export function decimalProduct(terms: readonly Complex[]): Decimal {
  let product: Decimal = { mantissa: { re: 1, im: 0 }, exponent: 0 }
  for (const term of terms) {
    if (term.re === 0 && term.im === 0) return { mantissa: { re: 0, im: 0 }, exponent: 0 }
    const { mantissa, exponent } = normalized(term, product.exponent)
    product = normalized(times(product.mantissa, mantissa), exponent)
  }
  return product
}

function normalized({ re, im }: Complex, exponent: number): Decimal {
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
