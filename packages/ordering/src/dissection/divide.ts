/** The steps of a dissection. Each depends on its part and the seed alone. */
import { haloMinimumDegree } from '../amd/halo.ts'
import type { Arena, Real } from '../portable/arena.ts'
import { levelSeparator, multilevelSeparator } from './bisect.ts'
import { labelComponents, type Sweep, sweepFrom } from './grow.ts'
import { type Arrangement, haloGraphOf, type Part, permutePart, sortPart, subgraphOf } from './parts.ts'
import { Random } from './random.ts'
import { keepBetter, noSeparator, type Separator, Side, type Tools, type WeightedGraph } from './separator.ts'

/** What is left to do of a part: piece k runs from `bounds[k]` to `bounds[k + 1]`. */
export interface Pieces {
  readonly count: number
  readonly bounds: Int32Array
  /** That of each piece. */
  readonly pause: number
}

/** Parts of at most this many vertices are left to minimum degree. */
export const LEAF_SIZE = 240

/** Parts with more than this share of the vertices have the separators that cost most, and may get a further trial. */
const TOP_SHARE = 0.3
export const MAX_TRIALS = 3

/** A separator that leaves more than this share on one side is no use, and the part goes to minimum degree. */
const USELESS_SHARE = 0.95

/** The independent searches for the separator of a part. The first is by level structures, the others multilevel. */
export function trialsOf({ begin, end, pause }: Part, n: number): number {
  if (pause > 0) return 1
  return end - begin > TOP_SHARE * n ? MAX_TRIALS : MAX_TRIALS - 1
}

/** On smaller parts, level structures alone give nearly the same fill in much less time. */
const MULTILEVEL_FROM_SIZE = 600

/** A separator this light, as in a band, leaves little for a multilevel search to gain. */
const THIN_SEPARATOR = 8

/** |S|² over the weight of the part is about 1 in a plane mesh. Well above that, the separator dominates the work. */
const HEAVY_SEPARATOR = 8

/**
 * Light separators of parts below this share of the graph add little to the factor, and are left to level structures.
 * Only so many levels then get a multilevel search, whose time would otherwise grow as n log n.
 */
const MINOR_SHARE = 1 / 64

/** Judges by the separator of the first sweep, as the weight that an even split of the same cost would have. */
function isWorthTrying(trial: number, { n, totalWeight }: WeightedGraph, sweep: Sweep, wholeSize: number): boolean {
  const weight = (sweep.cost * totalWeight * totalWeight) / 4
  if (n < MULTILEVEL_FROM_SIZE || weight <= THIN_SEPARATOR) return false
  return (trial === 1 && n >= MINOR_SHARE * wholeSize) || weight * weight > HEAVY_SEPARATOR * totalWeight
}

/**
 * Where level structures win by this factor, as in a regular grid, they will most likely win in the pieces too, and the
 * multilevel search, which takes most of the time, pauses for some divisions.
 */
const CLEAR_WIN = 1.1
const PAUSE = 3

/** The pause of the pieces of a part, from the costs of its separators. */
export function pauseAfter({ pause }: Part, byLevels: Real, multilevel: Real): number {
  return multilevel < Infinity && multilevel > CLEAR_WIN * byLevels ? PAUSE : Math.max(0, pause - 1)
}

/** Takes one step on a part. */
export function divide(arrangement: Arrangement, part: Part, arena: Arena): Pieces {
  if (part.end - part.begin <= LEAF_SIZE) return orderLeaf(arrangement, part, arena)
  const graph = subgraphOf(arrangement, part, arena)
  const sweep = sweepFrom(graph, 0, arena)
  if (!sweep.isConnected) return splitComponents(arrangement, part, graph, arena)
  const best = noSeparator(graph.n, arena)
  const trials = trialsOf(part, arrangement.graph.n)
  let byLevels = Infinity
  let multilevel = Infinity
  for (let trial = 0, height = arena.used; trial < trials; trial++, arena.used = height) {
    const found = search(arrangement, part, graph, sweep, trial, arena)
    if (trial === 0) byLevels = found.cost
    else multilevel = Math.min(multilevel, found.cost)
    keepBetter(best, found)
  }
  return split(arrangement, part, best.side, pauseAfter(part, byLevels, multilevel), arena)
}

/** One of the searches that `divide` makes. The cost is infinite if it would make none. */
export function searchPart(arrangement: Arrangement, part: Part, trial: number, arena: Arena): Separator {
  const graph = subgraphOf(arrangement, part, arena)
  return search(arrangement, part, graph, sweepFrom(graph, 0, arena), trial, arena)
}

function search(
  { graph: whole, seed }: Arrangement,
  { begin, end }: Part,
  graph: WeightedGraph,
  sweep: Sweep,
  trial: number,
  arena: Arena,
): Separator {
  const tools: Tools = { arena, random: new Random().mix(seed).mix(begin).mix(end).mix(trial) }
  if (sweep.isConnected && trial === 0) return levelSeparator(graph, sweep, tools)
  if (sweep.isConnected && isWorthTrying(trial, graph, sweep, whole.n)) return multilevelSeparator(graph, tools)
  return { side: sweep.side, cost: Infinity }
}

/** Moves the separator to the end of the part, and leaves the two sides. */
export function split(arrangement: Arrangement, part: Part, side: Int32Array, pause: number, arena: Arena): Pieces {
  let left = 0
  let right = 0
  for (let k = 0; k < side.length; k++) {
    left += side[k] === Side.Left ? 1 : 0
    right += side[k] & Side.Right
  }
  const isUseful = Math.min(left, right) > 0 && Math.max(left, right) <= USELESS_SHARE * side.length
  if (!isUseful) return orderLeaf(arrangement, part, arena)
  return { count: 2, bounds: sortPart(arrangement, part, side, Side.Middle + 1, arena), pause }
}

/** Each component becomes a piece, except that small ones share a leaf. */
function splitComponents(arrangement: Arrangement, part: Part, graph: WeightedGraph, arena: Arena): Pieces {
  const component = arena.take(graph.n)
  const components = labelComponents(graph, component, arena)
  const bounds = sortPart(arrangement, part, component, components + 1, arena)
  let count = 0
  for (let k = 1; k <= components; k++) {
    if (k === components || bounds[k + 1] - bounds[count] > LEAF_SIZE) bounds[++count] = bounds[k]
  }
  return { count, bounds, pause: part.pause }
}

function orderLeaf(arrangement: Arrangement, part: Part, arena: Arena): Pieces {
  const bounds = arena.take(0)
  permutePart(arrangement, part, haloMinimumDegree(haloGraphOf(arrangement, part, arena), arena))
  return { count: 0, bounds, pause: 0 }
}
