import type { SparseMatrix } from '@cholla/core'
import { ascendingOrder } from './counting-sort.ts'
import { columnLengths, wholePatternOf } from './whole-pattern.ts'

/** The columns of a matrix of any shape by their number of entries, fewest first. Equals keep their order. */
export function columnCountOrdering(A: SparseMatrix): Int32Array {
  return ascendingOrder(columnLengths(wholePatternOf(A)))
}
