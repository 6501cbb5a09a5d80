/** The graph that is dissected: without dense rows, and with one vertex for each set of indistinguishable ones. */
import { sharedArray } from '@cholla/scheduler/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import { denseDegree } from '../dense.ts'
import type { Graph } from '../graph.ts'
import { scramble } from './random.ts'

/** Every thread can read it. The weight of a vertex is the number of original ones in its group. */
export interface CompressedGraph extends Graph {
  readonly weights: Int32Array
}

export interface Compression {
  readonly compressed: CompressedGraph
  /** The compressed vertex of each original one, or `DENSE`. */
  readonly groupOf: Int32Array
}

const DENSE = -1
const UNGROUPED = -2

export function compress(graph: Graph): Compression {
  const groupOf = allocateIndices(graph.n).fill(UNGROUPED)
  const leaders = findGroups(graph, neighbourhoodHashes(graph), groupOf)
  return { compressed: graphOfGroups(graph, leaders, groupOf), groupOf }
}

/** A hash of each vertex together with its neighbours. */
function neighbourhoodHashes({ n, start, neighbours }: Graph): Int32Array {
  const hashes = allocateIndices(n)
  for (let v = 0; v < n; v++) {
    let hash = scramble(v)
    for (let at = start[v], end = start[v + 1]; at < end; at++) hash = (hash + scramble(neighbours[at])) | 0
    hashes[v] = hash
  }
  return hashes
}

/** Fills `groupOf`, and returns the first vertex of each group. The others are among its neighbours. */
function findGroups(graph: Graph, hashes: Int32Array, groupOf: Int32Array): Int32Array {
  const { n, start, neighbours } = graph
  const limit = denseDegree(graph)
  const leaders = allocateIndices(n)
  let count = 0
  for (let v = 0; v < n; v++) {
    if (start[v + 1] - start[v] > limit) groupOf[v] = DENSE
    if (groupOf[v] !== UNGROUPED) continue
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const u = neighbours[at]
      if (u > v && hashes[u] === hashes[v] && areIndistinguishable(graph, v, u)) groupOf[u] = count
    }
    groupOf[v] = count
    leaders[count++] = v
  }
  return leaders.subarray(0, count)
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

function graphOfGroups(graph: Graph, leaders: Int32Array, groupOf: Int32Array): CompressedGraph {
  const n = leaders.length
  const capacity = leaders.reduce((sum, v) => sum + graph.start[v + 1] - graph.start[v], 0)
  const start = sharedArray(Int32Array, n + 1)
  const neighbours = sharedArray(Int32Array, capacity)
  const weights = sharedArray(Int32Array, n)
  for (let v = 0; v < graph.n; v++) if (groupOf[v] !== DENSE) weights[groupOf[v]]++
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

/** The order of the original vertices for an order of the groups, with the dense ones last. */
export function expand({ compressed: { n, weights }, groupOf }: Compression, groupOrder: Int32Array): Int32Array {
  const next = allocateIndices(n)
  let placed = 0
  for (let k = 0; k < n; k++) {
    next[groupOrder[k]] = placed
    placed += weights[groupOrder[k]]
  }
  const order = allocateIndices(groupOf.length)
  for (let v = 0; v < groupOf.length; v++) order[groupOf[v] === DENSE ? placed++ : next[groupOf[v]]++] = v
  return order
}
