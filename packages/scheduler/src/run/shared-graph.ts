import type { TaskGraph } from '../graph/graph.ts'
import { sharedSections } from '../memory/shared-memory.ts'
import { progressScale } from './progress.ts'

/** A graph in shared memory, renumbered so that each task goes by its rank: its place in the order of priority. */
export interface SharedGraph {
  readonly task: Int32Array
  /** The cost of each rank, in the units of `progress.ts`. */
  readonly units: Int32Array
  readonly predecessorCount: Int32Array
  readonly successorPtr: Int32Array
  readonly successors: Int32Array
}

const copies = new WeakMap<TaskGraph, SharedGraph>()

/** Made at a graph's first run with helpers, and kept for the next. */
export function sharedGraphOf(graph: TaskGraph): SharedGraph {
  const copy = copies.get(graph) ?? renumberByRank(graph)
  copies.set(graph, copy)
  return copy
}

function renumberByRank(graph: TaskGraph): SharedGraph {
  const { count, order } = graph
  const [task, units, predecessorCount, successorPtr, successors] = sharedSections([
    count,
    count,
    count,
    count + 1,
    graph.successors.length,
  ])
  const rankOf = new Int32Array(count)
  for (let rank = 0; rank < count; rank++) rankOf[order[rank]] = rank
  const scale = progressScale(graph)
  task.set(order)
  for (let rank = 0, to = 0; rank < count; rank++) {
    const t = order[rank]
    units[rank] = graph.cost[t] * scale
    predecessorCount[rank] = graph.predecessorCount[t]
    for (let at = graph.successorPtr[t]; at < graph.successorPtr[t + 1]; at++) {
      successors[to++] = rankOf[graph.successors[at]]
    }
    successorPtr[rank + 1] = to
  }
  return { task, units, predecessorCount, successorPtr, successors }
}
