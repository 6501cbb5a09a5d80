/** Residuals of a Hermitian matrix in any storage, summed in twice the double precision. */
import type { DenseMatrix } from '@cholla/core'
import { modulus, nonFiniteEntry, notPositiveDefinite, widthOf } from '@cholla/core/internal'

/** The stored part of a column of A, which includes its diagonal entry. */
interface StoredColumn {
  /** The row of the first entry. */
  readonly first: number
  /** One column. It need only last until the next is read, so it may be a buffer. */
  readonly entries: DenseMatrix
}

/** Over all j, it gives one of each mirrored pair of entries: the lower or the upper triangle, or a band of either. */
export type ColumnReader = (j: number) => StoredColumn

/** S A S, where the diagonal S makes every entry 2 or less in size. So no product with it leaves the range. */
export interface Equilibrated {
  readonly column: ColumnReader
  /** The diagonal of S: powers of two, so that scaling is exact. */
  readonly scales: Float64Array
  /** ‖A‖∞ */
  readonly norm: number
}

export function equilibrate(column: ColumnReader, order: number): Equilibrated {
  const scales = new Float64Array(order)
  const sums = new Float64Array(order)
  for (let j = 0; j < order; j++) {
    const { first, entries } = column(j)
    const { data, offset, rows } = entries
    const width = widthOf(entries.dtype)
    for (let i = first, at = width * offset; i < first + rows; i++, at += width) {
      const size = width === 1 ? Math.abs(data[at]) : modulus(data[at], data[at + 1])
      if (!Number.isFinite(size)) throw nonFiniteEntry('A', i, j, size)
      sums[i] += size
      if (i !== j) sums[j] += size
    }
    const diagonal = data[width * (offset + j - first)]
    if (diagonal <= 0) throw notPositiveDefinite(j)
    scales[j] = 2 ** -Math.round(Math.log2(diagonal) / 2)
  }
  return { column, scales, norm: sums.reduce((largest, sum) => Math.max(largest, sum), 0) }
}

export interface Residual {
  /** c − S A S y, rounded once. */
  readonly values: Float64Array
  /** |c| + |S A S| |y|, one number for each row. */
  readonly sizes: Float64Array
}

/** The modulus of each of the `count` entries of a vector. */
export function moduli(vector: Float64Array, count: number): Float64Array {
  if (vector.length === count) return vector.map(Math.abs)
  return new Float64Array(count).map((_, i) => modulus(vector[2 * i], vector[2 * i + 1]))
}

export function residualOf({ column, scales }: Equilibrated, y: Float64Array, c: Float64Array): Residual {
  const order = scales.length
  const [sums, errors] = [c.slice(), new Float64Array(c.length)]
  const [sizes, sizesOfY] = [moduli(c, order), moduli(y, order)]
  for (let j = 0; j < order; j++) {
    const { first, entries } = column(j)
    const { data, offset, rows } = entries
    const width = widthOf(entries.dtype)
    for (let i = first, at = width * offset; i < first + rows; i++, at += width) {
      const re = data[at] * scales[i] * scales[j]
      const im = width === 1 || i === j ? 0 : data[at + 1] * scales[i] * scales[j]
      const size = width === 1 ? Math.abs(re) : modulus(re, im)
      sizes[i] += size * sizesOfY[j]
      if (width === 1) subtractProduct(sums, errors, i, re, y[j])
      else subtractComplexProduct(sums, errors, 2 * i, re, im, y[2 * j], y[2 * j + 1])
      if (i === j) continue
      sizes[j] += size * sizesOfY[i]
      if (width === 1) subtractProduct(sums, errors, j, re, y[i])
      else subtractComplexProduct(sums, errors, 2 * j, re, -im, y[2 * i], y[2 * i + 1])
    }
  }
  return { values: sums.map((sum, at) => sum + errors[at]), sizes }
}

/** Multiplying by this splits a double into two halves of 26 bits, whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1

/** sums[at] −= a b. The rounding errors of the product (Dekker) and of the sum (Knuth) go to errors[at]. */
function subtractProduct(sums: Float64Array, errors: Float64Array, at: number, a: number, b: number): void {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  const product = a * b
  const productError = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow
  const before = sums[at]
  const after = before - product
  const taken = before - after
  sums[at] = after
  errors[at] += before - (after + taken) + (taken - product) - productError
}

function subtractComplexProduct(
  sums: Float64Array,
  errors: Float64Array,
  at: number,
  aRe: number,
  aIm: number,
  bRe: number,
  bIm: number,
): void {
  subtractProduct(sums, errors, at, aRe, bRe)
  subtractProduct(sums, errors, at, -aIm, bIm)
  subtractProduct(sums, errors, at + 1, aRe, bIm)
  subtractProduct(sums, errors, at + 1, aIm, bRe)
}
