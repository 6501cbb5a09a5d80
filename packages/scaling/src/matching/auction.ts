/** Bertsekas's auction with ε-scaling. It only estimates the duals, so it may stop anywhere and the matching stays exact. */
import { degreeOf, type Graph } from '../graph.ts'
import { NONE } from './assignment.ts'

/** The ε of each phase. On hard KKT matrices a start below 1 left the searches long, and more phases did not pay. */
const INCREMENTS = [2, 1 / 2, 1 / 8, 1 / 32, 1 / 128, 1 / 512]
/** A phase ends after this many passes over the entries: its last bids gain little, and may never end. */
const PASSES_IN_PHASE = 10
/** A column with one entry would bid without bound, and spend the range of the factors. */
const LARGEST_BID = 16

/** Lowers the duals of the rows that columns compete for, until nearly every column can have the row it likes best. */
export function auction(graph: Graph, rowLog: Float64Array): void {
  const { size, firstColumn, start } = graph
  const owner = new Int32Array(size)
  const bidders = new Int32Array(size)
  for (const increment of INCREMENTS) {
    owner.fill(NONE)
    let count = 0
    for (let column = firstColumn; column < size; column++) if (degreeOf(graph, column) > 0) bidders[count++] = column
    for (let work = 0; count > 0 && work < PASSES_IN_PHASE * start[size]; ) {
      let outbid = 0
      for (let k = 0; k < count; k++) {
        const column = bidders[k]
        const row = bid(graph, column, rowLog, increment)
        if (owner[row] !== NONE) bidders[outbid++] = owner[row]
        owner[row] = column
        work += degreeOf(graph, column)
      }
      count = outbid
    }
  }
}

/** Returns the best row of `column`, having made it worse than the second best by `increment`. */
function bid({ start, neighbor, weight }: Graph, column: number, rowLog: Float64Array, increment: number): number {
  let row = NONE
  let best = -Infinity
  let second = -Infinity
  for (let p = start[column], end = start[column + 1]; p < end; p++) {
    const value = weight[p] + rowLog[neighbor[p]]
    if (value > best) {
      second = best
      best = value
      row = neighbor[p]
    } else if (value > second) second = value
  }
  rowLog[row] -= Math.min(best - second, LARGEST_BID) + increment
  return row
}
