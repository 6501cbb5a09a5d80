/** A graph of about half the size, by heavy-edge matching (Karypis and Kumar, SIAM J. Sci. Comput. 20, 1998). */
import type { Arena, Real } from '../portable/arena.ts'
import type { Random } from './random.ts'
import type { Tools, WeightedGraph } from './separator.ts'

interface Coarsening {
  readonly coarse: WeightedGraph
  /** The coarse vertex that holds each fine one. */
  readonly coarseOf: Int32Array
}

const NONE = -1

/** Vertices choose their mates in an order that is random within windows of this size, which fit in the nearest cache. */
const WINDOW = 128

/** When more than this part of the vertices finds no free neighbour, as round a hub, they pair up among themselves. */
const MAX_SINGLE_SHARE = 0.3

/** No pair weighs more than `maxWeight`. */
export function coarsen(graph: WeightedGraph, maxWeight: number, { arena, random }: Tools): Coarsening {
  const { n } = graph
  const mate = arena.take(n).fill(NONE)
  const coarseOf = arena.take(n)
  const singles = matchHeavyEdges(graph, shuffle(coarseOf, random), maxWeight, mate)
  if (singles > MAX_SINGLE_SHARE * n) matchSiblings(graph, maxWeight, mate, coarseOf.fill(NONE))
  const count = numberPairs(mate, coarseOf)
  return { coarse: contract(graph, mate, coarseOf, count, arena), coarseOf }
}

function shuffle(order: Int32Array, random: Random): Int32Array {
  for (let v = 0; v < order.length; v++) {
    const other = v - random.below((v % WINDOW) + 1)
    order[v] = order[other]
    order[other] = v
  }
  return order
}

/** Pairs each vertex with the free neighbour of most edge weight for its own weight. Counts those that are their own mate. */
function matchHeavyEdges(graph: WeightedGraph, order: Int32Array, maxWeight: number, mate: Int32Array): number {
  const { n, start, neighbours, edgeWeights, weights } = graph
  let singles = 0
  for (let k = 0; k < n; k++) {
    const v = order[k]
    if (mate[v] !== NONE) continue
    const room = maxWeight - weights[v]
    let best = v
    let bestRating: Real = 0
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const u = neighbours[at]
      if (mate[u] !== NONE || weights[u] > room) continue
      const rating = edgeWeights[at] / weights[u]
      if (rating <= bestRating) continue
      best = u
      bestRating = rating
    }
    mate[v] = best
    mate[best] = v
    if (best === v) singles++
  }
  return singles
}

/** Pairs single vertices that have the same first neighbour. `waiting` holds one such vertex for each neighbour. */
function matchSiblings(graph: WeightedGraph, maxWeight: number, mate: Int32Array, waiting: Int32Array): void {
  const { n, start, neighbours, weights } = graph
  for (let v = 0; v < n; v++) {
    if (mate[v] !== v || start[v] === start[v + 1]) continue
    const hub = neighbours[start[v]]
    const sibling = waiting[hub]
    if (sibling === NONE || weights[v] + weights[sibling] > maxWeight) waiting[hub] = v
    else {
      mate[v] = sibling
      mate[sibling] = v
      waiting[hub] = NONE
    }
  }
}

function numberPairs(mate: Int32Array, coarseOf: Int32Array): number {
  let count = 0
  for (let v = 0; v < mate.length; v++) coarseOf[v] = mate[v] < v ? coarseOf[mate[v]] : count++
  return count
}

function contract(fine: WeightedGraph, mate: Int32Array, coarseOf: Int32Array, n: number, arena: Arena): WeightedGraph {
  const capacity = fine.start[fine.n]
  const start = arena.take(n + 1)
  const weights = arena.take(n)
  const neighbours = arena.take(capacity)
  const edgeWeights = arena.take(capacity)
  const coarse: WeightedGraph = { n, start, neighbours, edgeWeights, weights, totalWeight: fine.totalWeight }
  const height = arena.used
  mergePairs(fine, mate, coarseOf, coarse, arena.take(n).fill(NONE))
  arena.used = height
  return coarse
}

/** `slotOf` tells where each coarse vertex was last listed, and so whether the list being written has it. */
function mergePairs(
  fine: WeightedGraph,
  mate: Int32Array,
  coarseOf: Int32Array,
  { start, neighbours, edgeWeights, weights }: WeightedGraph,
  slotOf: Int32Array,
): void {
  const { start: fineStart, neighbours: fineNeighbours, edgeWeights: fineEdgeWeights, weights: fineWeights } = fine
  let free = 0
  start[0] = 0
  for (let v = 0, pair = 0; v < fine.n; v++) {
    const other = mate[v]
    if (other < v) continue
    const first = free
    for (let member = v; ; member = other) {
      for (let at = fineStart[member], end = fineStart[member + 1]; at < end; at++) {
        const u = coarseOf[fineNeighbours[at]]
        const slot = slotOf[u]
        if (slot >= first) edgeWeights[slot] += fineEdgeWeights[at]
        else if (u !== pair) {
          slotOf[u] = free
          neighbours[free] = u
          edgeWeights[free++] = fineEdgeWeights[at]
        }
      }
      if (member === other) break
    }
    weights[pair] = other === v ? fineWeights[v] : fineWeights[v] + fineWeights[other]
    start[++pair] = free
  }
}
