/** The suite's own arithmetic, on tables of complex numbers. It shares no code with any kernel set. */
import type { Complex, Scalar, Triangle } from '@cholla/core'
import { imaginaryPart, realPart } from '@cholla/core/internal'
import type { Operation } from '../contract.ts'

export interface Table {
  readonly rows: number
  readonly cols: number
  readonly entries: readonly Complex[]
}

export const ZERO: Complex = { re: 0, im: 0 }

/** Marks an entry that a kernel must neither use nor change. */
export const UNREFERENCED: Complex = { re: Number.NaN, im: Number.NaN }

export function table(rows: number, cols: number, entry: (i: number, j: number) => Complex): Table {
  const entries: Complex[] = []
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) entries.push(entry(i, j))
  return { rows, cols, entries }
}

export function at(a: Table, i: number, j: number): Complex {
  return a.entries[i + j * a.rows]
}

export function operate(a: Table, operation: Operation): Table {
  if (operation === 'none') return a
  const sign = operation === 'adjoint' ? -1 : 1
  return table(a.cols, a.rows, (i, j) => ({ re: at(a, j, i).re, im: sign * at(a, j, i).im }))
}

export function product(a: Table, b: Table): Table {
  return table(a.rows, b.cols, (i, j) => {
    const total = { re: 0, im: 0 }
    for (let p = 0; p < a.cols; p++) {
      const x = at(a, i, p)
      const y = at(b, p, j)
      total.re += x.re * y.re - x.im * y.im
      total.im += x.re * y.im + x.im * y.re
    }
    return total
  })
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
