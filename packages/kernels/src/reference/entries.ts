/** Strided access to entries, so that one loop serves every operation and both fields. */
import type { DenseMatrix, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import type { Operation } from '../contract.ts'

/** Entry (i, j) starts at number `start + i * down + j * across` of `data`. */
export interface Strided {
  readonly data: Values
  readonly rows: number
  readonly cols: number
  readonly start: number
  readonly down: number
  readonly across: number
  /** What the stored imaginary parts are multiplied by: 1, −1 for conjugates, or 0 where there are none. */
  readonly sign: number
}

export function strided(a: DenseMatrix, operation: Operation = 'none'): Strided {
  const { data, rows, cols } = a
  const width = widthOf(a.dtype)
  const sign = operation === 'adjoint' ? 1 - width : width - 1
  const plain = { data, rows, cols, start: width * a.offset, down: width, across: width * a.ld, sign }
  return operation === 'none' ? plain : transposed(plain)
}

export function transposed({ data, rows, cols, start, down, across, sign }: Strided): Strided {
  return { data, rows: cols, cols: rows, start, down: across, across: down, sign }
}

export function conjugated(a: Strided): Strided {
  return { ...a, sign: 0 - a.sign }
}

export function realOf(a: Strided, i: number, j: number): number {
  return a.data[a.start + i * a.down + j * a.across]
}

export function imaginaryOf(a: Strided, i: number, j: number): number {
  return a.sign === 0 ? 0 : a.sign * a.data[a.start + i * a.down + j * a.across + 1]
}

export function assign(a: Strided, i: number, j: number, re: number, im: number): void {
  const at = a.start + i * a.down + j * a.across
  a.data[at] = re
  if (a.sign !== 0) a.data[at + 1] = a.sign * im
}

/** The result of the last `sumProducts`, kept here so that inner loops allocate nothing. */
export const sum = { re: 0.5, im: 0.5 }

/** Sets `sum` to Σ a(i, p) b(p, j) for p from `from` to `to` − 1. */
export function sumProducts(a: Strided, i: number, b: Strided, j: number, from: number, to: number): void {
  let re = 0
  let im = 0
  if (a.sign === 0) for (let p = from; p < to; p++) re += realOf(a, i, p) * realOf(b, p, j)
  else {
    for (let p = from; p < to; p++) {
      re += realOf(a, i, p) * realOf(b, p, j) - imaginaryOf(a, i, p) * imaginaryOf(b, p, j)
      im += realOf(a, i, p) * imaginaryOf(b, p, j) + imaginaryOf(a, i, p) * realOf(b, p, j)
    }
  }
  sum.re = re
  sum.im = im
}
