/** The part of a matrix that steers a column ordering: all but its dense rows and columns. */
import { allocateIndices, type Pattern } from '@cholla/sparse/internal'
import { runningSum } from '../adjacency.ts'
import { ascendingOrder } from '../counting-sort.ts'
import { denseLength } from '../dense.ts'
import type { Graph } from '../graph.ts'
import { checkIndexable } from '../limits.ts'

/** Vertex j is column j, and vertex `cols + i` is row i. Each entry that is kept joins its row and its column. */
export interface Incidence extends Graph {
  readonly cols: number
}

/**
 * Leaves out the dense columns, which would be rescanned at almost every step, and then the rows that are still dense,
 * which would make all columns look alike. Their vertices have no edges.
 */
export function incidenceOf(a: Pattern): Incidence {
  const { rows, cols, colPtr, rowIndex } = a
  checkIndexable('The column ordering', Math.max(rows + cols + 1, 2 * rowIndex.length))
  const start = allocateIndices(cols + rows + 1)
  const longestColumn = denseLength(cols, rows, (j) => colPtr[j + 1] - colPtr[j])
  const isRowKept = countKept(a, longestColumn, start)
  const neighbours = allocateIndices(runningSum(start))
  for (let j = cols - 1; j >= 0; j--) {
    if (colPtr[j + 1] - colPtr[j] > longestColumn) continue
    for (let at = colPtr[j + 1] - 1; at >= colPtr[j]; at--) {
      const i = rowIndex[at]
      if (!isRowKept[i]) continue
      neighbours[--start[j]] = cols + i
      neighbours[--start[cols + i]] = j
    }
  }
  return { n: cols + rows, cols, start, neighbours }
}

/** Writes the degree of each vertex to `degrees`, and flags the rows that stay. */
function countKept({ rows, cols, colPtr, rowIndex }: Pattern, longestColumn: number, degrees: Int32Array): Int32Array {
  const rowLengths = degrees.subarray(cols, cols + rows)
  for (let j = 0; j < cols; j++) {
    if (colPtr[j + 1] - colPtr[j] > longestColumn) continue
    for (let at = colPtr[j]; at < colPtr[j + 1]; at++) rowLengths[rowIndex[at]]++
  }
  const longestRow = denseLength(rows, cols, (i) => rowLengths[i])
  const isRowKept = allocateIndices(rows)
  for (let i = 0; i < rows; i++) {
    if (rowLengths[i] > longestRow) rowLengths[i] = 0
    else isRowKept[i] = 1
  }
  for (let j = 0; j < cols; j++) {
    if (colPtr[j + 1] - colPtr[j] > longestColumn) continue
    for (let at = colPtr[j]; at < colPtr[j + 1]; at++) degrees[j] += isRowKept[rowIndex[at]]
  }
  return isRowKept
}

/** The columns without an edge, shortest first: the empty ones, those that meet only dense rows, the dense ones. */
export function columnsLeftOut({ colPtr }: Pattern, { cols, start }: Incidence): Int32Array {
  const columns: number[] = []
  for (let j = 0; j < cols; j++) if (start[j] === start[j + 1]) columns.push(j)
  return ascendingOrder(Int32Array.from(columns, (j) => colPtr[j + 1] - colPtr[j])).map((k) => columns[k])
}
