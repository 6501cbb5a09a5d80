/** Products and norms of real vectors, without checks. */
import type { RealMatrix } from './model/model.ts'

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

/** As `map` of a typed array, which V8 does not inline. */
export function tabulate(length: number, entry: (k: number) => number): Float64Array {
  const values = new Float64Array(length)
  for (let k = 0; k < length; k++) values[k] = entry(k)
  return values
}

export function placesWhere(length: number, holds: (k: number) => boolean): Int32Array {
  const places = new Int32Array(length)
  let count = 0
  for (let k = 0; k < length; k++) if (holds(k)) places[count++] = k
  return places.subarray(0, count)
}

/** y += α x */
export function addMultiple(alpha: number, x: Float64Array, y: Float64Array): void {
  for (let k = 0; k < x.length; k++) y[k] += alpha * x[k]
}

/** u += α Aᵀ y and v += α A x, in one pass. */
export function addBothProducts(
  alpha: number,
  { cols, colPtr, rowIndex, values }: RealMatrix,
  x: Float64Array,
  y: Float64Array,
  u: Float64Array,
  v: Float64Array,
): void {
  for (let j = 0, p = 0; j < cols; j++) {
    const factor = alpha * x[j]
    let sum = 0
    for (const end = colPtr[j + 1]; p < end; p++) {
      sum += values[p] * y[rowIndex[p]]
      v[rowIndex[p]] += values[p] * factor
    }
    u[j] += alpha * sum
  }
}

/** A product, and for each entry the sum of the sizes of its terms, by which its rounding goes. */
interface Sums {
  readonly values: Float64Array
  readonly sizes: Float64Array
}

/** A x, or Aᵀ x. */
export function sumsOf(
  { rows, cols, colPtr, rowIndex, values }: RealMatrix,
  x: Float64Array,
  isTransposed: boolean,
): Sums {
  const [sums, sizes] = [0, 1].map(() => new Float64Array(isTransposed ? cols : rows))
  for (let j = 0, p = 0; j < cols; j++) {
    for (const end = colPtr[j + 1]; p < end; p++) {
      const to = isTransposed ? j : rowIndex[p]
      const term = values[p] * x[isTransposed ? rowIndex[p] : j]
      sums[to] += term
      sizes[to] += Math.abs(term)
    }
  }
  return { values: sums, sizes }
}

const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

/** For a positive number. It keeps only the exponent, which is many times as fast as a logarithm and a power. */
export function powerOfTwoNear(size: number): number {
  BITS.setFloat64(0, Math.min(1e300, Math.max(1e-300, size)) * Math.SQRT2)
  BITS.setUint32(0, BITS.getUint32(0) & 0x7ff00000)
  BITS.setUint32(4, 0)
  return BITS.getFloat64(0)
}
