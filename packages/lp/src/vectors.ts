/** Products and norms of real vectors, without checks. */
import type { RealMatrix } from './model.ts'

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0
  for (let k = 0; k < x.length; k++) sum += x[k] * y[k]
  return sum
}

/** ‖x‖∞, which is NaN if an entry is. */
export function largest(x: Float64Array): number {
  let most = 0
  for (let k = 0; k < x.length; k++) if (!(Math.abs(x[k]) <= most)) most = Math.max(most, Math.abs(x[k]))
  return most
}

/** y += α x */
export function addMultiple(alpha: number, x: Float64Array, y: Float64Array): void {
  for (let k = 0; k < x.length; k++) y[k] += alpha * x[k]
}

/** y += α A x */
export function addProduct(
  alpha: number,
  { cols, colPtr, rowIndex, values }: RealMatrix,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let j = 0, p = 0; j < cols; j++) {
    const factor = alpha * x[j]
    for (const end = colPtr[j + 1]; p < end; p++) y[rowIndex[p]] += values[p] * factor
  }
}

/** x += α Aᵀ y */
export function addTransposedProduct(
  alpha: number,
  { cols, colPtr, rowIndex, values }: RealMatrix,
  y: Float64Array,
  x: Float64Array,
): void {
  for (let j = 0, p = 0; j < cols; j++) {
    let sum = 0
    for (const end = colPtr[j + 1]; p < end; p++) sum += values[p] * y[rowIndex[p]]
    x[j] += alpha * sum
  }
}

/** A product, and for each entry the sum of the sizes of its terms, by which its rounding goes. */
export interface Sums {
  readonly values: Float64Array
  readonly sizes: Float64Array
}

/** A x, or Aᵀ x. */
export function sumsOf(
  { rows, cols, colPtr, rowIndex, values }: RealMatrix,
  x: Float64Array,
  isTransposed: boolean,
): Sums {
  const sums = {
    values: new Float64Array(isTransposed ? cols : rows),
    sizes: new Float64Array(isTransposed ? cols : rows),
  }
  for (let j = 0, p = 0; j < cols; j++) {
    for (const end = colPtr[j + 1]; p < end; p++) {
      const to = isTransposed ? j : rowIndex[p]
      const term = values[p] * x[isTransposed ? rowIndex[p] : j]
      sums.values[to] += term
      sums.sizes[to] += Math.abs(term)
    }
  }
  return sums
}
