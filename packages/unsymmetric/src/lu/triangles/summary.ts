/** What the pivots and the lines of a factor add up to. */
import type { Complex, Determinant, DType } from '@cholla/core'
import { flopWeight, isComplex, modulus } from '@cholla/core/internal'
import { decimalProduct } from '@cholla/dense/internal'
import type { Triangles } from './triangles.ts'

function pivotAt({ dtype, pivots }: Triangles, k: number): Complex {
  return isComplex(dtype) ? { re: pivots[2 * k], im: pivots[2 * k + 1] } : { re: pivots[k], im: 0 }
}

export function smallestPivotOf(triangles: Triangles): number {
  const { count, rowOrder, columnOrder, rowScale, columnScale } = triangles
  let smallest = Infinity
  for (let k = 0; k < count; k++) {
    const { re, im } = pivotAt(triangles, k)
    smallest = Math.min(smallest, modulus(re, im) / columnScale[columnOrder[k]] / rowScale[rowOrder[k]])
  }
  return smallest
}

export function determinantOf(triangles: Triangles): Determinant<DType> {
  const { dtype, count, rowOrder, columnOrder, rowScale, columnScale } = triangles
  const terms: Complex[] = [{ re: signOf(rowOrder) * signOf(columnOrder), im: 0 }]
  for (let k = 0; k < count; k++) {
    terms.push(pivotAt(triangles, k), { re: 1 / rowScale[k], im: 0 }, { re: 1 / columnScale[k], im: 0 })
  }
  const { mantissa, exponent } = decimalProduct(terms)
  return { mantissa: isComplex(dtype) ? mantissa : mantissa.re, exponent }
}

/** A cycle of length m is m − 1 exchanges. */
function signOf(permutation: Int32Array): number {
  const isSeen = new Uint8Array(permutation.length)
  let sign = 1
  for (let k = 0; k < permutation.length; k++) {
    if (isSeen[k]) continue
    for (let next = permutation[k]; next !== k; next = permutation[next]) {
      isSeen[next] = 1
      sign = -sign
    }
  }
  return sign
}

export function flopsOf({ dtype, count, lower, upper }: Triangles): number {
  let flops = 0
  for (let k = 0; k < count; k++) {
    flops += (lower.start[k + 1] - lower.start[k]) * (1 + 2 * (upper.start[k + 1] - upper.start[k]))
  }
  return flopWeight(dtype) * flops
}
