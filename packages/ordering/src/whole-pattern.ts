import type { SparseMatrix } from '@cholla/core'
import { canonical, checkSparse, type Pattern, toGeneral } from '@cholla/sparse/internal'

/** Checks a caller's matrix, and gives its positions in both triangles, sorted and without repeats. */
export function wholePatternOf(A: SparseMatrix): Pattern {
  checkSparse('A', A)
  return toGeneral(canonical(A))
}

export function columnLengths({ cols, colPtr }: Pattern): Int32Array {
  const lengths = colPtr.slice(1)
  for (let j = 0; j < cols; j++) lengths[j] -= colPtr[j]
  return lengths
}
