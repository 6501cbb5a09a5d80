/** Which rows and columns to leave out of a matrix that has no perfect matching. */
import { type Graph, subgraph } from '../graph.ts'
import { assignWithSpareRows } from './assign.ts'
import { type Assignment, NONE } from './assignment.ts'

/**
 * Marks the vertices of a matching that has the largest product among those of the largest size. As the graph is
 * symmetric, the best columns are also the best rows (compare Duff and Pralet).
 */
export function bestVertices(graph: Graph, largest: Assignment): Uint8Array {
  const { optional, contested } = surplusOf(graph, largest)
  // In the transposed block, each contested vertex picks one of the optional ones.
  const { columnOf } = assignWithSpareRows(subgraph(graph, optional, contested))
  return optional.map((isOptional, vertex) => (isOptional && columnOf[vertex] === NONE ? 0 : 1))
}

/**
 * The wide block of the Dulmage-Mendelsohn decomposition: the columns that some largest matching leaves out, and the
 * rows that they compete for. Alternating paths from the unmatched columns reach just these.
 */
function surplusOf(graph: Graph, { rowOf, columnOf }: Assignment): { optional: Uint8Array; contested: Uint8Array } {
  const { size, firstColumn, start, neighbor } = graph
  const optional = new Uint8Array(size)
  const contested = new Uint8Array(size)
  const pending: number[] = []
  for (let vertex = 0; vertex < size; vertex++) {
    if ((vertex < firstColumn ? columnOf[vertex] : rowOf[vertex]) === NONE) pending.push(vertex)
  }
  for (const column of pending) {
    optional[column] = 1
    for (let p = start[column]; p < start[column + 1]; p++) {
      const row = neighbor[p]
      // Of a general matrix only one block was matched. Its mirror image serves for the other.
      if (!contested[row]) pending.push(column < firstColumn ? rowOf[row] : columnOf[row])
      contested[row] = 1
    }
  }
  return { optional, contested }
}
