/** Separators from breadth-first search: at any moment, the queue separates the visited vertices from the unseen. */
import type { Arena, Real } from '../portable/arena.ts'
import { costOf, Side, type WeightedGraph } from './separator.ts'

export interface Sweep {
  /** The cheapest separator that the queue ever was. */
  readonly side: Int32Array
  readonly cost: Real
  /** The vertex that was reached last, and so lies farthest from the root. */
  readonly farthest: number
  /** Whether the search reached every vertex. If not, the separator means nothing. */
  readonly isConnected: boolean
}

const UNSEEN = -1

export function sweepFrom(graph: WeightedGraph, root: number, arena: Arena): Sweep {
  const { n, start, neighbours, weights, totalWeight } = graph
  const side = arena.take(n).fill(UNSEEN)
  const queue = arena.take(n)
  queue[0] = root
  side[root] = Side.Right
  let tail = 1
  let visited = 0
  let seen = weights[root]
  let cost = Infinity
  let bestHead = 0
  let bestTail = 1
  for (let head = 0; head < tail; ) {
    const v = queue[head++]
    visited += weights[v]
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const u = neighbours[at]
      if (side[u] !== UNSEEN) continue
      side[u] = Side.Right
      seen += weights[u]
      queue[tail++] = u
    }
    if (head === tail) break
    const now = costOf(visited, totalWeight - seen, seen - visited)
    if (now >= cost) continue
    cost = now
    bestHead = head
    bestTail = tail
  }
  for (let k = 0; k < bestTail; k++) side[queue[k]] = k < bestHead ? Side.Left : Side.Middle
  return { side, cost, farthest: queue[tail - 1], isConnected: tail === n }
}

/** Numbers the connected components in `component`, and returns how many there are. */
export function labelComponents({ n, start, neighbours }: WeightedGraph, component: Int32Array, arena: Arena): number {
  const stack = arena.take(n)
  component.fill(UNSEEN)
  let count = 0
  for (let root = 0; root < n; root++) {
    if (component[root] !== UNSEEN) continue
    component[root] = count
    stack[0] = root
    for (let height = 1; height > 0; ) {
      const v = stack[--height]
      for (let at = start[v], end = start[v + 1]; at < end; at++) {
        const u = neighbours[at]
        if (component[u] !== UNSEEN) continue
        component[u] = count
        stack[height++] = u
      }
    }
    count++
  }
  return count
}
