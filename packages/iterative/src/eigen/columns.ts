/** Dense matrices in double precision, as the eigensolvers hold their vectors and projections. */

import type { Complex, DenseMatrix } from '@cholla/core'
import { widthOf, zeros } from '@cholla/core/internal'
import { multiplyAlone, plain } from '@cholla/dense/internal'
import { kernelSet } from '@cholla/kernels'
import type { Width } from '../vectors.ts'

export type Columns = DenseMatrix<'float64' | 'complex128'>

export const EPSILON: number = 2 ** -53

export function newColumns(width: Width, rows: number, cols: number): Columns {
  return zeros(width === 1 ? 'float64' : 'complex128', rows, cols)
}

/** Column j of a compact matrix, which shares its data. */
export function columnOf({ dtype, rows, data }: Columns, j: number): Float64Array {
  const length = widthOf(dtype) * rows
  return data.subarray(j * length, (j + 1) * length)
}

export function product(a: Columns, b: Columns, c: Columns = zeros(a.dtype, a.rows, b.cols)): Columns {
  multiplyAlone(kernelSet(a.dtype), { alpha: 1, a: plain(a), b: plain(b), beta: 0, c })
  return c
}

export function entryOf({ data, ld }: Columns, i: number, j: number): Complex {
  return { re: data[2 * (i + j * ld)], im: data[2 * (i + j * ld) + 1] }
}

/** The columns of `a` that `order` lists. */
export function pickColumns(a: Columns, order: readonly number[]): Columns {
  const picked = zeros(a.dtype, a.rows, order.length)
  for (const [k, j] of order.entries()) columnOf(picked, k).set(columnOf(a, j))
  return picked
}

/** The positions of `keys`, from the least key up. */
export function ascending(keys: readonly number[]): number[] {
  return [...keys.keys()].sort((i, j) => keys[i] - keys[j] || 0)
}
