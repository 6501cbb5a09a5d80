/** Access to the entries of a matrix as the reader and the gallery make it: with sorted columns and no duplicates. */

import { isComplex } from '@cholla/core/internal'
import { findEntry } from '@cholla/sparse/internal'
import type { Matrix } from 'cholla'

export function storesOneTriangle(a: Matrix): boolean {
  return a.format === 'csc' && a.symmetry !== 'general'
}

export function forEachStored(a: Matrix, visit: (i: number, j: number, re: number, im: number) => void): void {
  const values = a.format === 'csc' ? a.values : a.data
  const complex = isComplex(a.dtype)
  for (let j = 0; j < a.cols; j++) {
    const start = a.format === 'csc' ? a.colPtr[j] : a.offset + j * a.ld
    const end = a.format === 'csc' ? a.colPtr[j + 1] : start + a.rows
    for (let p = start; p < end; p++) {
      const i = a.format === 'csc' ? a.rowIndex[p] : p - start
      visit(i, j, values[complex ? 2 * p : p], complex ? values[2 * p + 1] : 0)
    }
  }
}

/** What is stored at (i, j), or zero. */
export function storedAt(a: Matrix, i: number, j: number): [re: number, im: number] {
  const values = a.format === 'csc' ? a.values : a.data
  const p = positionOf(a, i, j)
  if (p < 0) return [0, 0]
  return isComplex(a.dtype) ? [values[2 * p], values[2 * p + 1]] : [values[p], 0]
}

function positionOf(a: Matrix, i: number, j: number): number {
  return a.format === 'dense' ? a.offset + i + j * a.ld : findEntry(a, i, j)
}
