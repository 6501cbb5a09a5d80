/**
 * Improves a vertex separator in the manner of Fiduccia and Mattheyses. A move takes a vertex from the separator to one
 * side, and pulls its neighbours on the other side into the separator. A pass moves towards one side only, goes on
 * through losses for a while, and then returns to the best state that it saw.
 */
import type { Arena, Real } from '../portable/arena.ts'
import { MoveQueue, NONE } from './move-queue.ts'
import { costOf, MAX_SHARE, type Separator, Side, type WeightedGraph } from './separator.ts'

/** A pass gives up after this many moves without a gain for each vertex of the separator, and at most `MAX_PATIENCE`. */
const PATIENCE = 1
const MAX_PATIENCE = 400

/** Passes seldom gain after this many, and the limit keeps the time linear. */
const MAX_PASSES = 8

/** Refines separators of graphs with up to a given number of vertices. */
export class Refiner {
  private readonly queue: MoveQueue
  /** The vertices of the separator are the first `size`. */
  private readonly members: Int32Array
  private size: number = 0
  /** The vertices that changed sides in this pass, in order. Each does so at most twice. */
  private readonly log: Int32Array
  private logged: number = 0
  /** The weight on each `Side`. */
  private readonly load: Int32Array

  constructor(n: number, arena: Arena) {
    this.queue = new MoveQueue(n, arena)
    this.members = arena.take(n)
    this.log = arena.take(2 * n)
    this.load = arena.take(3)
  }

  /** Changes `side` in place. */
  refine(graph: WeightedGraph, side: Int32Array): Separator {
    const { load } = this
    this.survey(graph, side)
    let to = load[Side.Left] < load[Side.Right] ? Side.Left : Side.Right
    for (let pass = 0, failures = 0; pass < MAX_PASSES && failures < 2; pass++, to ^= 1) {
      failures = this.pass(graph, side, to) ? 0 : failures + 1
    }
    return { side, cost: this.cost() }
  }

  private cost(): Real {
    const { load } = this
    return costOf(load[Side.Left], load[Side.Right], load[Side.Middle])
  }

  private survey({ n, weights, totalWeight }: WeightedGraph, side: Int32Array): void {
    const { load, members } = this
    let size = 0
    let middle = 0
    let right = 0
    for (let v = 0; v < n; v++) {
      right += weights[v] & -(side[v] & Side.Right)
      if (side[v] !== Side.Middle) continue
      middle += weights[v]
      members[size++] = v
    }
    this.size = size
    load[Side.Left] = totalWeight - right - middle
    load[Side.Right] = right
    load[Side.Middle] = middle
  }

  /** Tells whether the separator got better. */
  private pass(graph: WeightedGraph, side: Int32Array, to: Side): boolean {
    const { queue, load } = this
    const patience = Math.min(PATIENCE * this.size, MAX_PATIENCE)
    const maxLoad = MAX_SHARE * graph.totalWeight
    this.enqueueMembers(graph, side, to ^ 1)
    this.logged = 0
    let best = this.cost()
    let kept = 0
    for (let idle = 0; idle < patience; idle++) {
      const v = queue.take()
      if (v === NONE || load[to] + graph.weights[v] > maxLoad) break
      this.move(graph, side, v, to)
      const cost = this.cost()
      if (cost >= best) continue
      best = cost
      kept = this.logged
      idle = -1
    }
    this.undoFrom(kept, graph.weights, side, to)
    if (kept > 0) this.updateMembers(kept, side)
    return kept > 0
  }

  private enqueueMembers(graph: WeightedGraph, side: Int32Array, from: Side): void {
    const { n, start, neighbours, weights, totalWeight } = graph
    const { queue, members, size } = this
    queue.reset((totalWeight / n) | 0)
    for (let k = 0; k < size; k++) {
      const v = members[k]
      let loss = -weights[v] | 0
      for (let at = start[v], end = start[v + 1]; at < end; at++) {
        const u = neighbours[at]
        loss += weights[u] & (((side[u] ^ from) - 1) >> 31) // The weight if u is on that side, without a branch
      }
      queue.add(v, loss)
    }
  }

  private move(graph: WeightedGraph, side: Int32Array, v: number, to: Side): void {
    const { start, neighbours, weights } = graph
    const from = to ^ 1
    side[v] = to
    this.load[to] += weights[v]
    this.load[Side.Middle] -= weights[v]
    this.log[this.logged++] = v
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      if (side[neighbours[at]] === from) this.pull(graph, side, neighbours[at], from)
    }
  }

  /** Takes v into the separator, which makes its neighbours there cheaper to move. */
  private pull({ start, neighbours, weights }: WeightedGraph, side: Int32Array, v: number, from: Side): void {
    const { queue } = this
    const weight = weights[v]
    let loss = -weight | 0
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const u = neighbours[at]
      if (side[u] === from) loss += weights[u]
      else if (side[u] === Side.Middle) queue.lower(u, weight)
    }
    side[v] = Side.Middle
    this.load[from] -= weight
    this.load[Side.Middle] += weight
    this.log[this.logged++] = v
    queue.add(v, loss)
  }

  private undoFrom(kept: number, weights: Int32Array, side: Int32Array, to: Side): void {
    const { log, load } = this
    for (let k = this.logged - 1; k >= kept; k--) {
      const v = log[k]
      const earlier = side[v] === to ? Side.Middle : to ^ 1
      load[side[v]] -= weights[v]
      load[earlier] += weights[v]
      side[v] = earlier
    }
  }

  private updateMembers(kept: number, side: Int32Array): void {
    const { members, log } = this
    let size = 0
    for (let k = 0; k < this.size; k++) if (side[members[k]] === Side.Middle) members[size++] = members[k]
    for (let k = 0; k < kept; k++) if (side[log[k]] === Side.Middle) members[size++] = log[k]
    this.size = size
  }
}
