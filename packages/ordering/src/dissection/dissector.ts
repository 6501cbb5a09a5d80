/** The steps of a dissection, as one thread takes them. Each depends on its part and the seed alone. */
import { allocateIndices } from '@cholla/sparse/internal'
import { haloMinimumDegree } from '../amd/halo.ts'
import { Arena } from './arena.ts'
import { levelSeparator, multilevelSeparator } from './bisect.ts'
import { labelComponents, type Sweep, sweepFrom } from './grow.ts'
import { type Arrangement, haloGraphOf, type Part, permutePart, sortPart, subgraphOf } from './parts.ts'
import { Random } from './random.ts'
import { bestOf, type Separator, Side, type Tools, type WeightedGraph } from './separator.ts'

/** Parts of at most this many vertices are left to minimum degree. */
export const LEAF_SIZE = 240

/** Parts with more than this share of the vertices have the separators that cost most, and may get a further trial. */
const TOP_SHARE = 0.3
export const MAX_TRIALS = 3

/** A separator that leaves more than this share on one side is no use, and the part goes to minimum degree. */
const USELESS_SHARE = 0.95

/** Enough for the levels of a mesh, for each vertex and list entry. Pages that stay untouched cost nothing. */
const ARENA_RATIO = 12

/** The independent searches for the separator of a part. The first is by level structures, the others multilevel. */
export function trialsOf({ begin, end }: Part, n: number): number {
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

export class Dissector implements Tools {
  readonly arena: Arena
  readonly random: Random = new Random()
  private readonly arrangement: Arrangement
  private readonly seed: number
  private readonly haloIndex: Int32Array

  constructor(arrangement: Arrangement, seed: number, arena?: Arena) {
    const { n, start } = arrangement.graph
    this.arena = arena ?? new Arena(ARENA_RATIO * (n + start[n]))
    this.arrangement = arrangement
    this.seed = seed
    this.haloIndex = allocateIndices(n)
  }

  /** Gives the part its final order. */
  finish(whole: Part): void {
    const pending = [whole]
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      for (const piece of this.divide(part)) pending.push(piece)
    }
  }

  /** Takes one step on a part, and returns what is left to do of it. */
  divide(part: Part): Part[] {
    this.arena.used = 0
    if (part.end - part.begin <= LEAF_SIZE) return this.orderLeaf(part)
    const graph = subgraphOf(this.arrangement, part, this.arena)
    const sweep = sweepFrom(graph, 0, this.arena)
    if (!sweep.isConnected) return this.splitComponents(part, graph)
    const trials = trialsOf(part, this.arrangement.graph.n)
    return this.split(part, bestOf(trials, graph.n, this.arena, (trial) => this.search(part, graph, sweep, trial)).side)
  }

  /** One of the searches that `divide` makes, valid until the next step. A part that is not connected has none. */
  trial(part: Part, trial: number): Separator | undefined {
    this.arena.used = 0
    const graph = subgraphOf(this.arrangement, part, this.arena)
    const sweep = sweepFrom(graph, 0, this.arena)
    return sweep.isConnected ? this.search(part, graph, sweep, trial) : undefined
  }

  /** Moves the separator to the end of the part, and returns the two sides. */
  split(part: Part, side: Int32Array): Part[] {
    const { begin, end } = part
    const ends = sortPart(this.arrangement, part, side, Side.Middle + 1, this.arena)
    const sides = [
      { begin, end: ends[Side.Left] },
      { begin: ends[Side.Left], end: ends[Side.Right] },
    ]
    const sizes = sides.map((piece) => piece.end - piece.begin)
    const isUseful = Math.min(...sizes) > 0 && Math.max(...sizes) <= USELESS_SHARE * (end - begin)
    return isUseful ? sides : this.orderLeaf(part)
  }

  private search({ begin, end }: Part, graph: WeightedGraph, sweep: Sweep, trial: number): Separator {
    this.random.restart(this.seed, begin, end, trial)
    if (trial === 0) return levelSeparator(graph, sweep, this)
    return isWorthTrying(trial, graph, sweep, this.arrangement.graph.n)
      ? multilevelSeparator(graph, this)
      : { side: sweep.side, cost: Infinity }
  }

  /** Each component becomes a part, except that small ones share a leaf. */
  private splitComponents(part: Part, graph: WeightedGraph): Part[] {
    const component = this.arena.take(graph.n)
    const count = labelComponents(graph, component, this.arena)
    const ends = sortPart(this.arrangement, part, component, count, this.arena)
    const pieces: Part[] = []
    for (let k = 0, { begin } = part; k < count; k++) {
      if (k + 1 < count && ends[k + 1] - begin <= LEAF_SIZE) continue
      pieces.push({ begin, end: ends[k] })
      begin = ends[k]
    }
    return pieces
  }

  private orderLeaf(part: Part): Part[] {
    const graph = haloGraphOf(this.arrangement, part, this.haloIndex, this.arena)
    permutePart(this.arrangement, part, haloMinimumDegree(graph, this.arena))
    return []
  }
}
