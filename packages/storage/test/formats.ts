import type { DenseMatrix, StoredMatrix } from '@cholla/core'
import { entryAt, tabulate } from '@cholla/testing'
import { type ConvertOptions, convert } from '../src/index.ts'

export interface Variant extends ConvertOptions {
  format: StoredMatrix['format']
}

export const TRIANGLES = ['lower', 'upper'] as const

/** Every layout of a whole triangle. */
export function fullVariants(blockSize?: number): Variant[] {
  return TRIANGLES.flatMap((triangle): Variant[] => [
    { format: 'packed', triangle },
    { format: 'rfp', triangle, transposed: false },
    { format: 'rfp', triangle, transposed: true },
    { format: 'hybrid', triangle, blockSize },
  ])
}

export function allVariants(blockSize?: number): Variant[] {
  return [...fullVariants(blockSize), ...TRIANGLES.map((triangle): Variant => ({ format: 'band', triangle }))]
}

export function store(a: DenseMatrix, { format, ...options }: Variant): StoredMatrix {
  return convert(a, format, options)
}

export function bandOf(a: DenseMatrix, bandwidth: number): DenseMatrix {
  return tabulate(a.dtype, a.rows, a.cols, (i, j) => (Math.abs(i - j) <= bandwidth ? entryAt(a, i, j) : [0, 0]))
}

/** The largest difference between two arrays, relative to the largest number of the second. NaN if any is. */
export function distance(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let [error, size] = [actual.length === expected.length ? 0 : Number.NaN, 0]
  for (let k = 0; k < expected.length; k++) {
    error = Math.max(error, Math.abs(actual[k] - expected[k]))
    size = Math.max(size, Math.abs(expected[k]))
  }
  return error === 0 ? 0 : error / size
}
