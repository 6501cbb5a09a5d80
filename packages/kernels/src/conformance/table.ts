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

export function product(a: Table, b: Table): Table {
  const rowsOfA = operate(a, 'transpose')
  return table(a.rows, b.cols, (i, j) => dot(rowsOfA, i, b, j))
}

/** Column i of one table times column j of another. */
function dot({ rows, parts: x }: Table, i: number, { parts: y }: Table, j: number): Complex {
  let re = 0
  let im = 0
  for (let p = 2 * i * rows, q = 2 * j * rows, end = p + 2 * rows; p < end; p += 2, q += 2) {
    re += x[p] * y[q] - x[p + 1] * y[q + 1]
    im += x[p] * y[q + 1] + x[p + 1] * y[q]
  }
  return { re, im }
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
