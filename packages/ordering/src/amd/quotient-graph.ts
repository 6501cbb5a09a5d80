/**
 * The state of a minimum degree ordering. A node is first a variable, and becomes an element when it is eliminated.
 * An element stands for the clique on its variables, so the graph never needs more room than it had at the start.
 *
 * For a variable i, Aᵢ is its adjacent variables and Eᵢ its adjacent elements. For an element e, Lₑ is its variables.
 * |S| is the total weight of a set of variables.
 */
import type { Graph } from '../graph.ts'
import type { Arena, Real } from '../portable/arena.ts'

/**
 * The fields of a node lie side by side, since nodes are visited in no order and each visit should cost one cache
 * line. A node is named by the position of its record, which is `RECORD` times its vertex.
 */
export enum Field {
  /** Where the node's list starts in `lists`: its variables, then its elements from oldest to newest. */
  Start = 0,
  Variables = 1,
  Elements = 2,
  /** The vertices that a variable stands for. Negated while it is in the newest element; 0 for any other node. */
  Weight = 3,
  /** An upper bound on the weight of a variable's neighbours in the filled graph. */
  Degree = 4,
  /** Links in the list of the variables of one degree. The first has `~degree` for the one before it. */
  Next = 5,
  Previous = 6,
  /** A ring through the vertices that a variable stands for. */
  Member = 7,

  /** Of a variable in the newest element, which is in no degree list: a hash of its list. */
  Hash = Next,
  /** Of an element e: |Lₑ|, which does not change until e is absorbed, and is 0 from then on. */
  Size = Degree,
  /** Of an element e: |Lₑ \ Lₚ|, where p is the pivot in `MeasuredFor`. */
  Outside = Next,
  MeasuredFor = Previous,
}

const RECORD_BITS = 3
export const RECORD: number = 1 << RECORD_BITS
export const NONE = -1

/** Room for new elements, relative to the edges. With a fifth, meshes need at most a few garbage collections. */
const SLACK = 0.2

export interface QuotientGraph {
  readonly nodes: Int32Array
  readonly lists: Int32Array
  /** The start of the unused end of `lists`. */
  free: number
  /** For each degree, the variable that was given it last, or `NONE`. */
  readonly firstOfDegree: Int32Array
  /** No variable has a degree below this. */
  lowestDegree: number
  /** A hash table of the variables of the newest element. */
  readonly table: Int32Array
  /** The vertices eliminated so far are the first `eliminated` of `order`. */
  readonly order: Int32Array
  eliminated: number
  /** The vertices to eliminate. The dense ones follow them in `order`. */
  total: number
  /** The weight of all variables. */
  weightLeft: number
  /** Σ count² over the columns of L so far. */
  flops: Real
  /** Variables from this node on count in the degrees of others, but are never eliminated and are in no degree list. */
  readonly firstHalo: number
}

/** The quotient graph of `graph` without the vertices of a degree above `limit`, with empty degree lists. */
export function quotientGraphOf(graph: Graph, limit: number, order: Int32Array, arena: Arena): QuotientGraph {
  const { n, start } = graph
  const q = emptyQuotientGraph(n, start[n], n, order, arena)
  q.total = setAsideDense(graph, limit, q.nodes, order)
  q.weightLeft = q.total
  q.free = copyEdges(graph, q.nodes, q.lists, q.total < n)
  return q
}

/** The length of `lists` for `entries` neighbours in all, where no degree exceeds `weight`. */
export function listCapacity(entries: number, weight: number): Real {
  return Math.ceil((1 + SLACK) * entries) + weight
}

/** Room for `count` nodes of a total `weight`, of which the first `order.length` are to be eliminated. */
export function emptyQuotientGraph(
  count: number,
  entries: number,
  weight: number,
  order: Int32Array,
  arena: Arena,
): QuotientGraph {
  return {
    nodes: arena.take(RECORD * count),
    lists: arena.take(listCapacity(entries, weight) | 0),
    free: entries,
    firstOfDegree: arena.take(weight).fill(NONE),
    lowestDegree: 0,
    table: arena.take(4 * count + 2),
    order,
    eliminated: 0,
    total: order.length,
    weightLeft: weight,
    flops: 0,
    firstHalo: RECORD * order.length,
  }
}

/** Gives the vertices their weights, puts the dense ones at the end of `order`, and counts the others. */
function setAsideDense({ n, start }: Graph, limit: number, nodes: Int32Array, order: Int32Array): number {
  let total = n
  for (let v = n - 1; v >= 0; v--) {
    const isDense = start[v + 1] - start[v] > limit
    nodes[RECORD * v + Field.Weight] = isDense ? 0 : 1
    if (isDense) order[--total] = v
  }
  return total
}

function copyEdges({ n, start, neighbours }: Graph, nodes: Int32Array, lists: Int32Array, anyDense: boolean): number {
  let free = 0
  for (let v = 0, i = 0; v < n; v++, i += RECORD) {
    const first = free
    const end = nodes[i + Field.Weight] === 0 ? 0 : start[v + 1]
    for (let at = start[v]; at < end; at++) {
      const j = neighbours[at] << RECORD_BITS
      if (!anyDense || nodes[j + Field.Weight] !== 0) lists[free++] = j
    }
    nodes[i + Field.Start] = first
    nodes[i + Field.Variables] = free - first
    nodes[i + Field.Elements] = 0
    nodes[i + Field.Degree] = free - first
    nodes[i + Field.Member] = i
  }
  return free
}

/** Takes a node out of the graph. Lists that still name it drop it when they are next scanned. */
export function discard(nodes: Int32Array, node: number): void {
  nodes[node + Field.Variables] = 0
  nodes[node + Field.Elements] = 0
  nodes[node + Field.Weight] = 0
  nodes[node + Field.Size] = 0
}

/** Appends the vertices that variable i stands for to the ordering. */
export function emit(q: QuotientGraph, i: number): void {
  const { nodes, order } = q
  let member = i
  do {
    member = nodes[member + Field.Member]
    order[q.eliminated++] = member >> RECORD_BITS
  } while (member !== i)
}

/** Slides the lists in use to the front of `lists`. */
export function collectGarbage(q: QuotientGraph): void {
  labelLists(q)
  const { nodes, lists, free } = q
  let to = 0
  for (let from = 0; from < free; ) {
    const label = lists[from++]
    if (label >= 0) continue
    const node = ~label
    const end = to + nodes[node + Field.Variables] + nodes[node + Field.Elements]
    lists[to] = nodes[node + Field.Start]
    nodes[node + Field.Start] = to++
    while (to < end) lists[to++] = lists[from++]
  }
  q.free = to
}

/** Replaces the first entry of each list by `~node`, so that a sweep can tell whose it is. `Start` keeps the entry. */
function labelLists({ nodes, lists }: QuotientGraph): void {
  for (let node = 0; node < nodes.length; node += RECORD) {
    if (nodes[node + Field.Variables] + nodes[node + Field.Elements] === 0) continue
    const start = nodes[node + Field.Start]
    nodes[node + Field.Start] = lists[start]
    lists[start] = ~node
  }
}
