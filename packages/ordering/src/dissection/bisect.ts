/** The two ways to a separator of a connected graph. */
import { type Coarsening, coarsen } from './coarsen.ts'
import { type Sweep, sweepFrom } from './grow.ts'
import { Refiner } from './refine.ts'
import { bestOf, type Separator, type Tools, type WeightedGraph } from './separator.ts'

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
  const { arena, random } = tools
  const refiner = new Refiner(graph.n, arena)
  const grown = (coarsest: WeightedGraph): Separator =>
    bestOf(STARTS, coarsest.n, arena, () =>
      refiner.refine(coarsest, sweepFrom(coarsest, random.below(coarsest.n), arena).side),
    )
  const once = (fine: WeightedGraph): Separator => throughLevels(fine, COARSEST_SIZE, grown, refiner, tools)
  if (graph.n < REPEAT_FROM_SIZE) return once(graph)
  const repeated = (middle: WeightedGraph): Separator => {
    // An expander keeps most of its edges as it shrinks, so that repeats are not cheap.
    const isCheap = REPEATS * middle.start[middle.n] < graph.start[graph.n]
    return bestOf(isCheap ? REPEATS : 1, middle.n, arena, () => once(middle))
  }
  return throughLevels(graph, graph.n / REPEAT_SHRINKAGE, repeated, refiner, tools)
}

function throughLevels(
  graph: WeightedGraph,
  size: number,
  separate: (coarsest: WeightedGraph) => Separator,
  refiner: Refiner,
  tools: Tools,
): Separator {
  const maxWeight = Math.ceil((MAX_WEIGHT_RATIO * graph.totalWeight) / size) | 0
  const levels: Coarsening[] = []
  let coarsest = graph
  for (let isStalled = false; coarsest.n > size && !isStalled; ) {
    const level = coarsen(coarsest, maxWeight, tools)
    isStalled = level.coarse.n > STALLED_SHARE * coarsest.n
    levels.push(level)
    coarsest = level.coarse
  }
  let separator = separate(coarsest)
  for (let k = levels.length - 1; k >= 0; k--) {
    separator = refiner.refine(k > 0 ? levels[k - 1].coarse : graph, project(separator.side, levels[k].coarseOf))
  }
  return separator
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
  let { farthest } = first
  return bestOf(SWEEPS, graph.n, arena, () => {
    const sweep = sweepFrom(graph, farthest, arena)
    farthest = sweep.farthest
    return refiner.refine(graph, sweep.side)
  })
}
