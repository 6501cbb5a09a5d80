import type { Matrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'

/** The real part of entry (j, j) of a dense matrix, or of a canonical sparse lower triangle. */
function diagonalEntry(a: Matrix, j: number): number {
  const width = widthOf(a.dtype)
  if (a.format === 'dense') return a.data[width * (a.offset + j + j * a.ld)]
  const p = a.colPtr[j]
  return p < a.colPtr[j + 1] && a.rowIndex[p] === j ? a.values[width * p] : 0
}

export function diagonalOf(a: Matrix): Float64Array {
  const diagonal = new Float64Array(a.rows)
  for (let j = 0; j < a.rows; j++) diagonal[j] = diagonalEntry(a, j)
  return diagonal
}

export function hasPositiveDiagonal(a: Matrix): boolean {
  for (let j = 0; j < a.rows; j++) if (!(diagonalEntry(a, j) > 0)) return false
  return true
}
