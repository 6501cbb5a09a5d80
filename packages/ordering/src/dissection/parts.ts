/**
 * A dissection rearranges one order of the vertices in place. A part is a range of that order which is not final yet.
 * Its neighbours outside are all in separators, which no longer move, so threads can work on different parts at once.
 */
import type { HaloGraph } from '../amd/halo.ts'
import type { Arena } from '../portable/arena.ts'
import type { WeightedGraph } from './separator.ts'

/** One thread's copy of the graph, and of the order of the part that it has entered. */
export interface Arrangement {
  readonly graph: HaloGraph
  readonly order: Int32Array
  /** The inverse of `order` within the part, and the number of vertices for those outside it. */
  readonly position: Int32Array
  /** A zero for each vertex, between steps. */
  readonly haloIndex: Int32Array
  readonly seed: number
}

/** Vertex k of a part is `order[begin + k]`. */
export interface Part {
  readonly begin: number
  readonly end: number
  /** The divisions, from this one on, that make no multilevel search. */
  readonly pause: number
}

export function enterPart({ order, position }: Arrangement, { begin, end }: Part): void {
  for (let k = begin; k < end; k++) position[order[k]] = k
}

export function leavePart({ graph, order, position }: Arrangement, { begin, end }: Part): void {
  for (let k = begin; k < end; k++) position[order[k]] = graph.n
}

function countEntries({ graph: { start }, order }: Arrangement, { begin, end }: Part): number {
  let entries = 0
  for (let k = begin; k < end; k++) entries += start[order[k] + 1] - start[order[k]]
  return entries
}

export function subgraphOf(arrangement: Arrangement, part: Part, arena: Arena): WeightedGraph {
  const { graph, order, position } = arrangement
  const { start: allStart, neighbours: allNeighbours, weights: allWeights } = graph
  const { begin } = part
  const n = part.end - begin
  const start = arena.take(n + 1)
  const weights = arena.take(n)
  const neighbours = arena.take(countEntries(arrangement, part))
  let free = 0
  let totalWeight = 0
  for (let k = 0; k < n; k++) {
    const v = order[begin + k]
    start[k] = free
    weights[k] = allWeights[v]
    totalWeight += weights[k]
    for (let at = allStart[v], end = allStart[v + 1]; at < end; at++) {
      const u = position[allNeighbours[at]] - begin
      if (u < n) neighbours[free++] = u // A separator comes after the parts that it bounds
    }
  }
  start[n] = free
  return { n, start, neighbours, edgeWeights: arena.take(free).fill(1), weights, totalWeight }
}

/** The part with the separator vertices next to it. */
export function haloGraphOf(arrangement: Arrangement, part: Part, arena: Arena): HaloGraph {
  const { graph, order, position, haloIndex } = arrangement
  const { begin } = part
  const n = part.end - begin
  const start = arena.take(n + 1)
  const neighbours = arena.take(countEntries(arrangement, part))
  const vertices = arena.take(Math.min(graph.n, n + neighbours.length))
  let count = n
  let free = 0
  for (let k = 0; k < n; k++) {
    const v = order[begin + k]
    vertices[k] = v
    start[k] = free
    for (let at = graph.start[v], end = graph.start[v + 1]; at < end; at++) {
      const u = graph.neighbours[at]
      const local = position[u] - begin
      if (local >= n && haloIndex[u] === 0) {
        haloIndex[u] = count
        vertices[count++] = u
      }
      neighbours[free++] = local < n ? local : haloIndex[u]
    }
  }
  start[n] = free
  for (let k = n; k < count; k++) haloIndex[vertices[k]] = 0
  const weights = arena.take(count)
  for (let k = 0; k < count; k++) weights[k] = graph.weights[vertices[k]]
  return { n, start, neighbours, weights }
}

/** Puts vertex `local[k]` of the part in its place k. It overwrites `local`. */
export function permutePart({ order, position }: Arrangement, { begin }: Part, local: Int32Array): void {
  for (let k = 0; k < local.length; k++) local[k] = order[begin + local[k]]
  for (let k = 0; k < local.length; k++) {
    order[begin + k] = local[k]
    position[local[k]] = begin + k
  }
}

/** Sorts the part by labels below `count`, keeping the order among equals. Returns where each label starts in `order`. */
export function sortPart(
  arrangement: Arrangement,
  part: Part,
  labels: Int32Array,
  count: number,
  arena: Arena,
): Int32Array {
  const starts = arena.take(count).fill(0)
  const local = arena.take(labels.length)
  for (let k = 0; k < labels.length; k++) starts[labels[k]]++
  starts[0] += part.begin
  for (let label = 1; label < count; label++) starts[label] += starts[label - 1]
  for (let k = labels.length - 1; k >= 0; k--) local[--starts[labels[k]] - part.begin] = k
  permutePart(arrangement, part, local)
  return starts
}
