import type { SparseMatrix } from '@cholla/core'
import { balance, Factors, type Scaling } from '../factors.ts'
import { checkedMatrix, degreeOf, type Graph, graphOf, type LogScaling, largestIn, subgraph } from '../graph.ts'
import { assign, coversGraph } from './assign.ts'
import { type Assignment, NONE } from './assignment.ts'
import { bestVertices } from './singular.ts'

/** The result of `maximumProductMatching`. */
export interface Matching {
  /** The row matched to each column, or −1. For symmetric storage, row k is matched exactly if column k is. */
  readonly rowOfColumn: Int32Array
  /** The number of matched entries: the structural rank, with explicit zeros left out. */
  readonly size: number
  /** Gives the matched entries modulus 1, unless it is `clamped`, and no entry more. */
  readonly scaling: Scaling
}

/** As many nonzero entries as can be, no two in a row or a column, and of all such sets one with the largest product. */
export function maximumProductMatching(a: SparseMatrix): Matching {
  const graph = graphOf(checkedMatrix(a))
  const matched = matchingScaling(graph)
  const rowOfColumn = matched.mates.slice(graph.firstColumn)
  const size = rowOfColumn.reduce((count, row) => (row === NONE ? count : count + 1), 0)
  const factors = new Factors(graph)
  factors.add(matched, true)
  return { rowOfColumn, size, scaling: factors.scalingOf(a) }
}

export function matchingScaling(graph: Graph): Required<LogScaling> {
  const largest = assign(graph)
  const { rowOf, logs } = coversGraph(graph, largest) ? withLogs(graph, largest) : matchSingular(graph, largest)
  balance(graph, logs)
  return { mates: rowOf, logs, converged: true }
}

interface Matched {
  readonly rowOf: Int32Array
  readonly logs: Float64Array
}

/** For a symmetric matrix the duals are as good with their sides exchanged, and so is their mean (Duff and Pralet). */
function withLogs({ firstColumn }: Graph, { rowOf, rowLog, columnLog }: Assignment): Matched {
  if (firstColumn === 0) return { rowOf, logs: rowLog.map((log, vertex) => (log + columnLog[vertex]) / 2) }
  return { rowOf, logs: rowLog.map((log, vertex) => (vertex < firstColumn ? log : columnLog[vertex])) }
}

/** Matches the best nonsingular submatrix. The other vertices meet only that, and get a largest entry of 1. */
function matchSingular(graph: Graph, largest: Assignment): Matched {
  const kept = bestVertices(graph, largest)
  const { rowOf, logs } = withLogs(graph, assign(subgraph(graph, kept, kept)))
  for (let vertex = 0; vertex < graph.size; vertex++) {
    if (!kept[vertex] && degreeOf(graph, vertex) > 0) logs[vertex] = -largestIn(graph, vertex, logs)
  }
  return { rowOf, logs }
}
