/** The graph that is dissected: without dense rows, and with one vertex for each set of indistinguishable ones. */
import type { HaloGraph } from '../amd/halo.ts'
import type { Graph } from '../graph.ts'
import type { Arena } from '../portable/arena.ts'
import { scramble } from './random.ts'

interface Compression {
  /** The weight of a vertex is the number of original ones in its group. There is no halo. */
  readonly compressed: HaloGraph
  /** The compressed vertex of each original one, or `DENSE`. */
  readonly groupOf: Int32Array
}

const DENSE = -1
const UNGROUPED = -2

/** A vertex with more than `limit` neighbours is dense. */
export function compress(graph: Graph, limit: number, arena: Arena): Compression {
  const groupOf = arena.take(graph.n).fill(UNGROUPED)
  const height = arena.used
  const count = findGroups(graph, limit, neighbourhoodHashes(graph, arena), groupOf)
  arena.used = height
  if (count < graph.n) return { compressed: graphOfGroups(graph, count, groupOf, arena), groupOf }
  const { n, start, neighbours } = graph
  return { compressed: { n, start, neighbours, weights: arena.take(n).fill(1) }, groupOf }
}

/** A hash of each vertex together with its neighbours. */
function neighbourhoodHashes({ n, start, neighbours }: Graph, arena: Arena): Int32Array {
  const hashes = arena.take(n)
  for (let v = 0; v < n; v++) {
    let hash = scramble(v)
    for (let at = start[v], end = start[v + 1]; at < end; at++) hash = (hash + scramble(neighbours[at])) | 0
    hashes[v] = hash
  }
  return hashes
}

/** Fills `groupOf`, and counts the groups. The first vertex of each, its leader, has the others among its neighbours. */
function findGroups(graph: Graph, limit: number, hashes: Int32Array, groupOf: Int32Array): number {
  const { n, start, neighbours } = graph
  let count = 0
  for (let v = 0; v < n; v++) {
    if (start[v + 1] - start[v] > limit) groupOf[v] = DENSE
    if (groupOf[v] !== UNGROUPED) continue
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const u = neighbours[at]
      if (hashes[u] === hashes[v] && u > v && areIndistinguishable(graph, v, u)) groupOf[u] = count
    }
    groupOf[v] = count++
  }
  return count
}

/** Whether the adjacent vertices v and u have the same neighbours apart from each other. */
function areIndistinguishable({ start, neighbours }: Graph, v: number, u: number): boolean {
  if (start[v + 1] - start[v] !== start[u + 1] - start[u]) return false
  for (let ofV = start[v], ofU = start[u]; ofV < start[v + 1]; ofV++) {
    if (neighbours[ofV] === u) continue
    if (neighbours[ofU] === v) ofU++
    if (neighbours[ofV] !== neighbours[ofU++]) return false
  }
  return true
}

function graphOfGroups(graph: Graph, n: number, groupOf: Int32Array, arena: Arena): HaloGraph {
  const leaders = arena.take(n)
  const weights = arena.take(n).fill(0)
  let capacity = 0
  for (let v = 0; v < graph.n; v++) {
    if (groupOf[v] === DENSE || weights[groupOf[v]]++ > 0) continue
    leaders[groupOf[v]] = v
    capacity += graph.start[v + 1] - graph.start[v]
  }
  const start = arena.take(n + 1)
  const neighbours = arena.take(capacity)
  start[0] = 0
  for (let group = 0, free = 0; group < n; group++) {
    const v = leaders[group]
    // A list that has a member of a group has its leader, so each group first appears after all lower ones.
    for (let at = graph.start[v], end = graph.start[v + 1], last = DENSE; at < end; at++) {
      const other = groupOf[graph.neighbours[at]]
      if (other > last && other !== group) neighbours[free++] = last = other
    }
    start[group + 1] = free
  }
  return { n, start, neighbours, weights }
}

/** Writes the order of the original vertices for an order of the groups, with the dense ones last. */
export function expand(compression: Compression, groupOrder: Int32Array, order: Int32Array, arena: Arena): void {
  const { compressed, groupOf } = compression
  const { n, weights } = compressed
  const next = arena.take(n)
  let placed = 0
  for (let k = 0; k < n; k++) {
    next[groupOrder[k]] = placed
    placed += weights[groupOrder[k]]
  }
  for (let v = 0; v < groupOf.length; v++) order[groupOf[v] === DENSE ? placed++ : next[groupOf[v]]++] = v
}
