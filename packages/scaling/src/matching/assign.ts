/** The assignment problem: a greedy start, then a shortest path for each column that is left. */
import { degreeOf, type Graph, largestIn } from '../graph.ts'
import { type Assignment, emptyAssignment, NONE, pair } from './assignment.ts'
import { auction } from './auction.ts'
import { PathSearch } from './search.ts'

/**
 * Most matrices need under 7 passes over their entries for all searches, and hard ones over 15. An auction costs
 * about 20 cheaper passes, and leaves the searches about one.
 */
const PASSES_BEFORE_AUCTION = 8

/** A matching of the largest size. If it covers the graph, it has the largest product and its duals hold throughout. */
export function assign(graph: Graph): Assignment {
  const assignment = emptyAssignment(graph.size)
  fitDuals(graph, assignment)
  if (matchColumns(graph, graph.firstColumn, assignment, PASSES_BEFORE_AUCTION)) return assignment

  auction(graph, assignment.rowLog)
  assignment.rowOf.fill(NONE)
  assignment.columnOf.fill(NONE)
  fitDuals(graph, assignment)
  matchColumns(graph, graph.firstColumn, assignment)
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

/** From any duals of the rows, makes valid ones with an entry without slack in every row and column. */
function fitDuals(graph: Graph, { rowLog, columnLog }: Assignment): void {
  fitLogs(graph, graph.firstColumn, graph.size, rowLog, columnLog)
  fitLogs(graph, 0, graph.firstColumn || graph.size, columnLog, rowLog)
}

/** Gives each vertex from `first` up to `end` the largest dual that those of the other side allow. */
function fitLogs(graph: Graph, first: number, end: number, others: Float64Array, logs: Float64Array): void {
  for (let vertex = first; vertex < end; vertex++) {
    if (degreeOf(graph, vertex) > 0) logs[vertex] = -largestIn(graph, vertex, others)
  }
}

/** Matches the columns from `first` on. Returns false if it gave up after so many `passes` over the entries. */
function matchColumns(graph: Graph, first: number, assignment: Assignment, passes = Infinity): boolean {
  const left = matchGreedily(graph, first, assignment)
  if (left.length === 0) return true
  const search = new PathSearch(graph, assignment)
  for (const column of left) {
    if (search.work > passes * graph.start[graph.size]) return false
    search.augment(column)
  }
  return true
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
