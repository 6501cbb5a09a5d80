import type { SparseMatrix } from '@cholla/core'
import { allocateIndices, canonical, checkSparse } from '@cholla/sparse/internal'
import { ascendingOrder } from './counting-sort.ts'

/** The columns of a matrix of any shape by their number of entries, fewest first. Equals keep their order. */
export function columnCountOrdering(A: SparseMatrix): Int32Array {
  checkSparse('A', A)
  const { cols, colPtr, rowIndex, symmetry } = canonical(A)
  const counts = allocateIndices(cols)
  for (let j = 0; j < cols; j++) {
    counts[j] += colPtr[j + 1] - colPtr[j]
    if (symmetry === 'general') continue
    for (let at = colPtr[j]; at < colPtr[j + 1]; at++) if (rowIndex[at] !== j) counts[rowIndex[at]]++
  }
  return ascendingOrder(counts)
}
