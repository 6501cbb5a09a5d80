/** The two ways to a separator of a connected graph. */
import type { Real } from '../portable/arena.ts'
import { coarsen } from './coarsen.ts'
import { type Sweep, sweepFrom } from './grow.ts'
import { Refiner } from './refine.ts'
import { keepBetter, noSeparator, type Separator, type Tools, type WeightedGraph } from './separator.ts'

/** Coarsening ends at this many vertices, where starting separators cost little. */
const COARSEST_SIZE = 60

/** The starting separators that are grown on the coarsest graph. */
const STARTS = 3

/** A coarse vertex may weigh this many times the mean of the coarsest graph, so that balance stays within reach. */
const MAX_WEIGHT_RATIO = 2

/** A level that keeps more than this part of the vertices is the last. */
const STALLED_SHARE = 0.9

/** The levels below 1/`REPEAT_SHRINKAGE` of a large graph decide the shape of its separator, and are cheap to repeat. */
const REPEAT_SHRINKAGE = 20
const REPEAT_FROM_SIZE = 3000
const REPEATS = 3

/** The level structures that are tried, each from the far end of the one before. */
const SWEEPS = 2

/** Coarsens the graph, separates the coarsest, and refines that separator at every level on the way back. */
export function multilevelSeparator(graph: WeightedGraph, tools: Tools): Separator {
  const refiner = new Refiner(graph.n, tools.arena)
  if (graph.n < REPEAT_FROM_SIZE) return throughLevels(graph, COARSEST_SIZE, 0, refiner, tools)
  return throughLevels(graph, graph.n / REPEAT_SHRINKAGE, graph.start[graph.n], refiner, tools)
}

/** Goes down to `size` vertices. From there on, repeated searches may take up to `budget` list entries in all. */
function throughLevels(graph: WeightedGraph, size: Real, budget: number, refiner: Refiner, tools: Tools): Separator {
  if (graph.n <= size) return atLastLevel(graph, budget, refiner, tools)
  const { coarse, coarseOf } = coarsen(graph, Math.ceil((graph.totalWeight / size) * MAX_WEIGHT_RATIO) | 0, tools)
  const { side } =
    coarse.n > STALLED_SHARE * graph.n
      ? atLastLevel(coarse, budget, refiner, tools)
      : throughLevels(coarse, size, budget, refiner, tools)
  return refiner.refine(graph, project(side, coarseOf))
}

/** The best of several searches through further levels or, without a budget for those, of several grown separators. */
function atLastLevel(graph: WeightedGraph, budget: number, refiner: Refiner, tools: Tools): Separator {
  const { arena, random } = tools
  // An expander keeps most of its edges as it shrinks, so that repeats are not cheap.
  const attempts = budget === 0 ? STARTS : graph.start[graph.n] < budget / REPEATS ? REPEATS : 1
  const best = noSeparator(graph.n, arena)
  for (let attempt = 0, height = arena.used; attempt < attempts; attempt++, arena.used = height) {
    if (budget > 0) keepBetter(best, throughLevels(graph, COARSEST_SIZE, 0, refiner, tools))
    else keepBetter(best, refiner.refine(graph, sweepFrom(graph, random.below(graph.n), arena).side))
  }
  return best
}

/** Overwrites `coarseOf` with the side of each fine vertex. */
function project(coarseSide: Int32Array, coarseOf: Int32Array): Int32Array {
  for (let v = 0; v < coarseOf.length; v++) coarseOf[v] = coarseSide[coarseOf[v]]
  return coarseOf
}

/**
 * Refines a level of a breadth-first search from a peripheral vertex (George and Liu, SIAM J. Numer. Anal. 15, 1978).
 * In meshes of low degree the smallest separators run obliquely, which coarse graphs cannot show but these levels do.
 */
export function levelSeparator(graph: WeightedGraph, first: Sweep, { arena }: Tools): Separator {
  const refiner = new Refiner(graph.n, arena)
  const best = noSeparator(graph.n, arena)
  let { farthest } = first
  for (let attempt = 0, height = arena.used; attempt < SWEEPS; attempt++, arena.used = height) {
    const sweep = sweepFrom(graph, farthest, arena)
    farthest = sweep.farthest
    keepBetter(best, refiner.refine(graph, sweep.side))
  }
  return best
}
