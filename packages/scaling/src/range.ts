/** Brings factors into the range of a double: at no cost to a method's aim if that can be done, or else by clamping. */
import { type Graph, type LogScaling, rescale } from './graph.ts'
import { NONE } from './matching/assignment.ts'
import { RowHeap } from './matching/heap.ts'

/** The widest range in which both a factor and its reciprocal are normal doubles. */
const LARGEST_LOG = 1022
/** Shifts end a little inside the range, so that rounding errors cannot leave it. */
const TARGET_LOG = LARGEST_LOG - 2 ** -10

/** Whether the aim depends on the entry that joins two vertices. Any other entry may change, but not grow beyond 1. */
type IsHeld = (vertex: number, other: number) => boolean

export function isInRange(logs: Float64Array): boolean {
  return logs.every((log) => Math.abs(log) <= LARGEST_LOG)
}

/** Moves `logs` into the range, and `scaled`, the graph as they scale it, along with them. Tells whether it clamped. */
export function moveIntoRange(scaled: Graph, logs: Float64Array, { mates }: LogScaling): boolean {
  const shifted = shiftedLogs(scaled, logs, mates ? anchorsHeld(scaled, mates) : () => true)
  const clamped = !isInRange(shifted)
  const moved = clamped ? clampedLogs(scaled, logs) : shifted
  const change = moved.map((log, k) => log - logs[k])
  rescale(scaled, change)
  logs.set(moved)
  return clamped
}

/** Holds one entry of each vertex: that with its mate, or else its largest. */
function anchorsHeld({ start, neighbor, weight }: Graph, mates: Int32Array): IsHeld {
  const isMate = new Uint8Array(mates.length)
  for (const mate of mates) if (mate !== NONE) isMate[mate] = 1
  const anchors = mates.map((mate, vertex) => {
    if (mate !== NONE || isMate[vertex] || start[vertex] === start[vertex + 1]) return mate
    let largest = start[vertex]
    for (let p = largest; p < start[vertex + 1]; p++) if (weight[p] > weight[largest]) largest = p
    return neighbor[largest]
  })
  return (vertex, other) => anchors[vertex] === other || anchors[other] === vertex
}

/**
 * With separate factors on the left and the right, the conditions bound differences, so the least shift one way and
 * then the least shift back end in the range if any shift does. The mean of the two sides meets the conditions too.
 */
function shiftedLogs(scaled: Graph, logs: Float64Array, isHeld: IsHeld): Float64Array {
  const [left, right] = [new Float64Array(logs.length), new Float64Array(logs.length)]
  shiftOneWay(scaled, logs, isHeld, left, right)
  shiftOneWay(scaled, logs, isHeld, right, left)
  return logs.map((log, k) => log + (left[k] + right[k]) / 2)
}

/**
 * Lowers the shifts in `falling` and raises those in `rising`, as little as brings the first under the top of the range
 * and the second over its bottom. By Dijkstra's method: a move passes to a neighbour, less the slack of their entry.
 */
function shiftOneWay(
  { size, start, neighbor, weight }: Graph,
  logs: Float64Array,
  isHeld: IsHeld,
  falling: Float64Array,
  rising: Float64Array,
): void {
  // Node k is the falling side of vertex k, and node size + k its rising side. Each holds minus the length of its move.
  const moves = new Float64Array(2 * size)
  const isSettled = new Uint8Array(2 * size)
  const heap = new RowHeap(moves)
  const demand = (node: number, move: number): void => {
    if (isSettled[node] || move >= moves[node]) return
    const isWaiting = moves[node] < 0
    moves[node] = move
    if (isWaiting) heap.promote(node)
    else heap.insert(node)
  }
  for (let k = 0; k < size; k++) {
    demand(k, TARGET_LOG - (logs[k] + falling[k]))
    demand(size + k, TARGET_LOG + logs[k] + rising[k])
  }
  while (heap.size > 0) {
    const node = heap.nearest
    heap.removeNearest()
    isSettled[node] = 1
    const [vertex, rises] = [node % size, node >= size]
    for (let p = start[vertex]; p < start[vertex + 1]; p++) {
      const other = neighbor[p]
      if (isHeld(vertex, other)) demand(rises ? other : size + other, moves[node])
      else if (rises) demand(other, moves[node] + Math.max(0, -(weight[p] + rising[vertex] + falling[other])))
    }
  }
  for (let k = 0; k < size; k++) {
    falling[k] += moves[k]
    rising[k] -= moves[size + k]
  }
}

/**
 * Where a factor is raised to the bottom of the range, its neighbours fall so that no entry grows beyond 1. They stay
 * in the range, since an entry times the least factor is below 8.
 */
function clampedLogs({ size, start, neighbor, weight }: Graph, logs: Float64Array): Float64Array {
  const clamped = logs.map((log) => Math.max(-LARGEST_LOG, Math.min(log, LARGEST_LOG)))
  for (let vertex = 0; vertex < size; vertex++) {
    const rise = -LARGEST_LOG - logs[vertex]
    for (let p = start[vertex]; rise > 0 && p < start[vertex + 1]; p++) {
      const other = neighbor[p]
      clamped[other] = Math.min(clamped[other], logs[other] + Math.max(0, -weight[p]) - rise)
    }
  }
  return clamped
}
