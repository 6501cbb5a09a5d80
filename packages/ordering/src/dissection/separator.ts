/** Vertex separators, and what makes one better than another. */

import type { Graph } from '../graph.ts'
import type { Arena, Real } from '../portable/arena.ts'
import type { Random } from './random.ts'

/** A graph whose vertices and edges each stand for several of the matrix. Its lists are in no particular order. */
export interface WeightedGraph extends Graph {
  readonly edgeWeights: Int32Array
  readonly weights: Int32Array
  readonly totalWeight: number
}

/** What the search for a separator works with. Each thread has its own. */
export interface Tools {
  readonly arena: Arena
  readonly random: Random
}

/** No edge joins `Left` and `Right`. */
export enum Side {
  Left = 0,
  Right = 1,
  Middle = 2,
}

export interface Separator {
  /** The `Side` of each vertex. */
  readonly side: Int32Array
  cost: Real
}

/** The part of the weight that a side may hold without a penalty. */
export const MAX_SHARE = 0.7

/** How steeply the cost rises beyond that share: it doubles within 5% of the weight. */
const OVERWEIGHT_PENALTY = 20

/** The ratio |S| / (|L| |R|), which accepts a split of 60 to 40 for a separator that is 4% smaller. */
export function costOf(left: number, right: number, middle: number): Real {
  const excess = Math.max(left, right) / (left + right + middle) - MAX_SHARE
  const ratio = middle / ((left + 0.5) * (right + 0.5))
  return excess > 0 ? ratio * (1 + OVERWEIGHT_PENALTY * excess) : ratio
}

/** Room for the best of several separators of a graph of n vertices. */
export function noSeparator(n: number, arena: Arena): Separator {
  return { side: arena.take(n), cost: Infinity }
}

export function keepBetter(best: Separator, { side, cost }: Separator): void {
  if (cost >= best.cost) return
  best.side.set(side)
  best.cost = cost
}
