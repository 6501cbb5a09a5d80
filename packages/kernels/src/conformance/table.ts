/** The suite's own arithmetic, on tables of complex numbers. It shares no code with any kernel set. */
import type { Complex, Scalar, Triangle } from '@cholla/core'
import { imaginaryPart, realPart } from '@cholla/core/internal'
import type { Operation } from '../contract.ts'

export interface Table {
  readonly rows: number
  readonly cols: number
  /** Real and imaginary parts in turn, column by column. */
  readonly parts: Float64Array
}

export const ZERO: Complex = { re: 0, im: 0 }

/** Marks an entry that a kernel must neither use nor change. */
export const UNREFERENCED: Complex = { re: Number.NaN, im: Number.NaN }

export function table(rows: number, cols: number, entry: (i: number, j: number) => Complex): Table {
  const parts = new Float64Array(2 * rows * cols)
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const { re, im } = entry(i, j)
      parts[k++] = re
      parts[k++] = im
    }
  }
  return { rows, cols, parts }
}

export function at({ rows, parts }: Table, i: number, j: number): Complex {
  return { re: parts[2 * (i + j * rows)], im: parts[2 * (i + j * rows) + 1] }
}

/** The largest real or imaginary part, in size. */
export function largestPart({ parts }: Table): number {
  return parts.reduce((most, part) => Math.max(most, Math.abs(part) || 0), 0)
}

export function operate(a: Table, operation: Operation): Table {
  if (operation === 'none') return a
  const sign = operation === 'adjoint' ? -1 : 1
  return table(a.cols, a.rows, (i, j) => ({ re: at(a, j, i).re, im: sign * at(a, j, i).im }))
}

/** As four real products, of which those with a part that is all zero are left out. */
export function product(a: Table, b: Table): Table {
  const [x, y] = [partsOf(operate(a, 'transpose')), partsOf(b)]
  const result = table(a.rows, b.cols, () => ZERO)
  for (const [p, q] of [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ]) {
    if (x[p].some(Boolean) && y[q].some(Boolean)) addDots(p * q === 1 ? -1 : 1, x[p], y[q], a.cols, result, p ^ q)
  }
  return result
}

function partsOf({ parts }: Table): Float64Array[] {
  const [re, im] = [new Float64Array(parts.length / 2), new Float64Array(parts.length / 2)]
  for (let k = 0; k < re.length; k++) {
    re[k] = parts[2 * k]
    im[k] = parts[2 * k + 1]
  }
  return [re, im]
}

/** Adds ± column i of x times column j of y to one part of entry (i, j). It takes two of each, and may take the last twice. */
function addDots(
  sign: number,
  x: Float64Array,
  y: Float64Array,
  length: number,
  { rows, cols, parts }: Table,
  part: number,
): void {
  for (let j = 0; j < cols; j += 2) {
    for (let i = 0; i < rows; i += 2) {
      const down = i + 1 < rows ? length : 0
      const across = j + 1 < cols ? length : 0
      let s00 = 0
      let s10 = 0
      let s01 = 0
      let s11 = 0
      for (let p = i * length, q = j * length, end = p + length; p < end; p++, q++) {
        s00 += x[p] * y[q]
        s10 += x[p + down] * y[q]
        s01 += x[p] * y[q + across]
        s11 += x[p + down] * y[q + across]
      }
      const at = 2 * (i + j * rows) + part
      parts[at] += sign * s00
      if (down) parts[at + 2] += sign * s10
      if (across) parts[at + 2 * rows] += sign * s01
      if (down && across) parts[at + 2 * rows + 2] += sign * s11
    }
  }
}

function scaled(factor: Scalar, { re, im }: Complex): Complex {
  const [x, y] = [realPart(factor), imaginaryPart(factor)]
  return factor === 0 ? ZERO : { re: x * re - y * im, im: x * im + y * re }
}

/** α A + β B, where a factor of zero hides NaN. */
export function combine(alpha: Scalar, a: Table, beta: Scalar, b: Table): Table {
  return table(a.rows, a.cols, (i, j) => {
    const [x, y] = [scaled(alpha, at(a, i, j)), scaled(beta, at(b, i, j))]
    return { re: x.re + y.re, im: x.im + y.im }
  })
}

export function keepTriangle(a: Table, triangle: Triangle, elsewhere: Complex): Table {
  return table(a.rows, a.cols, (i, j) => ((triangle === 'lower' ? i >= j : i <= j) ? at(a, i, j) : elsewhere))
}

export function withDiagonal(a: Table, entry: (old: Complex, j: number) => Complex): Table {
  return table(a.rows, a.cols, (i, j) => (i === j ? entry(at(a, i, j), j) : at(a, i, j)))
}
