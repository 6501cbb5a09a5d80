/** Reverse Cuthill-McKee, from a pseudo-peripheral vertex found by the method of George and Liu. */
import type { SparseMatrix } from '@cholla/core'
import { checkSquare } from '@cholla/core/internal'
import { allocateIndices, checkSparse } from '@cholla/sparse/internal'
import { ascendingOrder } from './counting-sort.ts'
import { type Graph, graphOf } from './graph.ts'

/** The depth nearly always stops growing after two or three sweeps. The limit keeps the worst case linear. */
const MOST_SWEEPS = 8
/** Up to this many vertices, insertion beats the cost of calling the library's sort. */
const SHORT_RUN = 24

/**
 * A reverse Cuthill-McKee ordering of a square matrix: a permutation p for which A(p, p) has its entries near the
 * diagonal. `p[k]` is the original index of pivot k. Only the pattern of A + Aᵀ is read.
 */
export function rcm(A: SparseMatrix): Int32Array {
  checkSparse('A', A)
  checkSquare('A', A)
  return reverseCuthillMcKee(graphOf(A))
}

/** The vertices of `graph`, one component after another, each by falling distance from one of its far ends. */
export function reverseCuthillMcKee(graph: Graph): Int32Array {
  const levels = new Levels(graph)
  for (let v = 0; v < graph.n; v++) {
    if (!levels.hasReached(v)) levels.orderComponent(v)
  }
  return levels.order.reverse()
}

/** Breadth-first sweeps over one component at a time. The component's part of `order` is the queue. */
class Levels {
  readonly order: Int32Array
  /** The number of the latest sweep of its component to reach each vertex, from 1. */
  private readonly reachedIn: Int32Array
  /** The component is `order[first]` to `order[end - 1]`, and its last level starts at `lastLevel`. */
  private first = 0
  private lastLevel = 0
  private end = 0

  constructor(private readonly graph: Graph) {
    this.order = allocateIndices(graph.n)
    this.reachedIn = allocateIndices(graph.n)
  }

  hasReached(v: number): boolean {
    return this.reachedIn[v] > 0
  }

  /** Sweeps again from the far end for as long as that gives more levels. The last sweep stays as the order. */
  orderComponent(member: number): void {
    this.first = this.end
    let depth = this.sweep(member, 1)
    for (let count = 2; count <= MOST_SWEEPS && depth < this.end - this.first; count++) {
      const newDepth = this.sweep(this.farEnd(), count)
      if (newDepth === depth) return
      depth = newDepth
    }
  }

  /** Writes the Cuthill-McKee order from `root`, and returns the number of levels. */
  private sweep(root: number, count: number): number {
    this.order[this.first] = root
    this.reachedIn[root] = count
    this.end = this.first + 1
    let depth = 0
    for (let head = this.first; head < this.end; depth++) {
      this.lastLevel = head
      for (const levelEnd = this.end; head < levelEnd; head++) this.appendNeighbours(this.order[head], count)
    }
    return depth
  }

  /** Queues the neighbours of v that this sweep has not reached, by rising degree. */
  private appendNeighbours(v: number, count: number): void {
    const { order, reachedIn, graph, end: from } = this
    const { start, neighbours } = graph
    let end = from
    for (let at = start[v], stop = start[v + 1]; at < stop; at++) {
      const u = neighbours[at]
      if (reachedIn[u] === count) continue
      reachedIn[u] = count
      order[end++] = u
    }
    this.end = end
    if (end - from > SHORT_RUN) sortByDegree(graph, order.subarray(from, end))
    else insertByDegree(graph, order, from, end)
  }

  /** A vertex of the lowest degree in the last level. */
  private farEnd(): number {
    const { order, graph } = this
    let best = order[this.lastLevel]
    for (let k = this.lastLevel + 1; k < this.end; k++) {
      if (degreeOf(graph, order[k]) < degreeOf(graph, best)) best = order[k]
    }
    return best
  }
}

function degreeOf({ start }: Graph, v: number): number {
  return start[v + 1] - start[v]
}

function insertByDegree(graph: Graph, order: Int32Array, from: number, end: number): void {
  for (let k = from + 1; k < end; k++) {
    const v = order[k]
    const degree = degreeOf(graph, v)
    let at = k
    for (; at > from && degreeOf(graph, order[at - 1]) > degree; at--) order[at] = order[at - 1]
    order[at] = v
  }
}

/** Counting sort. The largest degree is at most the work of visiting these vertices, so sweeps stay linear. */
function sortByDegree(graph: Graph, vertices: Int32Array): void {
  const degrees = vertices.map((v) => degreeOf(graph, v))
  vertices.set(ascendingOrder(degrees).map((k) => vertices[k]))
}
