/** The assignment problem: a greedy start, then a shortest path for each column that is left. */
import { degreeOf, type Graph, largestIn } from '../graph.ts'
import { type Assignment, emptyAssignment, NONE, pair } from './assignment.ts'
import { PathSearch } from './search.ts'

/** A matching of the largest size. If it covers the graph, it has the largest product and its duals hold throughout. */
export function assign(graph: Graph): Assignment {
  const { size, firstColumn } = graph
  const assignment = emptyAssignment(size)
  fitLogs(graph, firstColumn, size, assignment.rowLog, assignment.columnLog)
  fitLogs(graph, 0, firstColumn || size, assignment.columnLog, assignment.rowLog)
  matchColumns(graph, firstColumn, assignment)
  return assignment
}

/**
 * The best matching of all the columns of a subgraph that has rows to spare. The rows start with equal duals, and only
 * matched ones fall, which proves that the best rows were taken.
 */
export function assignWithSpareRows(graph: Graph): Assignment {
  const assignment = emptyAssignment(graph.size)
  fitLogs(graph, 0, graph.size, assignment.rowLog, assignment.columnLog)
  matchColumns(graph, 0, assignment)
  return assignment
}

/** Whether every row and column that has an entry is matched. */
export function coversGraph(graph: Graph, { rowOf, columnOf }: Assignment): boolean {
  for (let vertex = 0; vertex < graph.size; vertex++) {
    const mate = vertex < graph.firstColumn ? columnOf[vertex] : rowOf[vertex]
    if (mate === NONE && degreeOf(graph, vertex) > 0) return false
  }
  return true
}

/** Gives each vertex from `first` up to `end` the largest dual that those of the other side allow. */
function fitLogs(graph: Graph, first: number, end: number, others: Float64Array, logs: Float64Array): void {
  for (let vertex = first; vertex < end; vertex++) {
    if (degreeOf(graph, vertex) > 0) logs[vertex] = -largestIn(graph, vertex, others)
  }
}

function matchColumns(graph: Graph, first: number, assignment: Assignment): void {
  const left = matchGreedily(graph, first, assignment)
  if (left.length === 0) return
  const search = new PathSearch(graph, assignment)
  for (const column of left) search.augment(column)
}

/** Gives each column a free row without slack, its own if it can. Returns the columns that found none. */
function matchGreedily({ size, start, neighbor, weight }: Graph, first: number, assignment: Assignment): number[] {
  const { columnOf, rowLog, columnLog } = assignment
  const left: number[] = []
  for (let column = first; column < size; column++) {
    let chosen = NONE
    for (let p = start[column]; p < start[column + 1]; p++) {
      const row = neighbor[p]
      if (columnOf[row] !== NONE || weight[p] + columnLog[column] + rowLog[row] < 0) continue
      if (chosen === NONE || row === column - first) chosen = row
    }
    if (chosen !== NONE) pair(assignment, chosen, column)
    else if (start[column] < start[column + 1]) left.push(column)
  }
  return left
}
