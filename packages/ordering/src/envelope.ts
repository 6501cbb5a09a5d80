/** How far from the diagonal the entries of a matrix lie. A stored zero counts as an entry. */
import type { SparseMatrix } from '@cholla/core'
import { checkSquare } from '@cholla/core/internal'
import { allocateIndices, checkSparse } from '@cholla/sparse/internal'

/** The largest |i − j| over the entries (i, j): 0 for a diagonal matrix, 1 for a tridiagonal one. */
export function bandwidth(A: SparseMatrix): number {
  checkSparse('A', A)
  const { cols, colPtr, rowIndex } = A
  let widest = 0
  for (let j = 0; j < cols; j++) {
    for (let at = colPtr[j]; at < colPtr[j + 1]; at++) widest = Math.max(widest, Math.abs(rowIndex[at] - j))
  }
  return widest
}

/**
 * The sum over the rows of A + Aᵀ of the distance from the first entry to the diagonal. The Cholesky factor has at most
 * this many entries below its diagonal.
 */
export function profile(A: SparseMatrix): number {
  checkSparse('A', A)
  checkSquare('A', A)
  const { cols, colPtr, rowIndex } = A
  const widths = allocateIndices(cols)
  for (let j = 0; j < cols; j++) {
    for (let at = colPtr[j]; at < colPtr[j + 1]; at++) {
      const row = Math.max(rowIndex[at], j)
      widths[row] = Math.max(widths[row], Math.abs(rowIndex[at] - j))
    }
  }
  return widths.reduce((sum, width) => sum + width, 0)
}
