import { type Arena, checkIndexable, type Graph, type Pattern, plainCopy, sharedCopy } from '@cholla/ordering/internal'
import { stepsOn } from '../compiled.ts'
import type { CountedTree } from './counts.ts'
import type { Assembly, Fronts } from './fronts.ts'
import type { GroupedColumns } from './grouping.ts'

/** All that a factorization needs to know of a pattern. It holds for every dtype, and nothing may change it. */
export interface Structure {
  readonly n: number
  /** A private copy of the canonical lower triangle that was analysed. */
  readonly pattern: Pattern
  /** `order[k]` is the original index of pivot k. It puts the fronts in postorder, but not always their columns. */
  readonly order: Int32Array
  /** The permutation to show to callers, who must get a copy: their own if they chose one, and else `order`. */
  readonly permutation: Int32Array
  /** The elimination tree in the numbering of `order`, with -1 for a root. */
  readonly parent: Int32Array
  /** The true entries in each column of L in that numbering, diagonal included. */
  readonly counts: Int32Array
  readonly nnzL: number
  /** Σ count², the operations of a factorization in real arithmetic. */
  readonly flops: number
  readonly fronts: Fronts
  readonly assembly: Assembly
}

/** A fill-reducing permutation. The structure takes over one that is fixed, and any other may lie in the arena. */
export interface Pivots {
  readonly permutation: Int32Array
  /** Whether callers expect to see exactly this permutation, and not just one with the same fill. */
  readonly isFixed: boolean
  /** The result of `countColumns`, if choosing the permutation took that already. */
  readonly counted?: CountedTree
  /** For each variable, `NONE` or one that must share its front: its neighbour in the graph and in the permutation. */
  readonly partner?: Int32Array
}

/** `graph` is the graph of the canonical lower triangle `lower`. The result holds nothing of the arena. */
export function buildStructure(lower: Pattern, graph: Graph, pivots: Pivots, arena: Arena): Structure {
  const { n } = graph
  const pattern = {
    colPtr: plainCopy(lower.colPtr.subarray(0, n + 1)),
    rowIndex: plainCopy(lower.rowIndex.subarray(0, lower.colPtr[n])),
  }
  const counted = pivots.counted ?? stepsOn(arena).countColumns(graph, pivots.permutation, arena)
  const columns = stepsOn(arena).groupColumns(counted, pairStarts(counted.tree.order, pivots.partner, arena), arena)
  return structureOfColumns(pattern, graph, columns, pivots.isFixed ? pivots.permutation : undefined, arena)
}

/** The structure takes over `pattern`, and the `permutation` to show, if that is not the order of `columns`. */
export function structureOfColumns(
  pattern: Pattern,
  graph: Graph,
  columns: GroupedColumns,
  permutation: Int32Array | undefined,
  arena: Arena,
): Structure {
  checkIndexable('The rows of the factor under this ordering', stepsOn(arena).boundaryEntries(columns))
  const fronts = stepsOn(arena).frontsOf(graph, columns, arena)
  const assembly = stepsOn(arena).assemblyOf(pattern, columns.tree.pivotOf, fronts, arena)
  const order = sharedCopy(columns.tree.order)
  return {
    n: graph.n,
    pattern,
    order,
    permutation: permutation ?? order,
    parent: plainCopy(columns.tree.parent),
    counts: plainCopy(columns.counts),
    ...stepsOn(arena).totalsOf(columns.counts),
    fronts: withSharedArrays(fronts),
    assembly: withSharedArrays(assembly),
  }
}

/** Marks the first pivot of each pair. It is the last child of the second, so the postorder has kept them side by side. */
function pairStarts(order: Int32Array, partner: Int32Array | undefined, arena: Arena): Int32Array {
  if (!partner) return arena.take(0)
  const starts = arena.take(order.length)
  for (let k = 0; k < order.length; k++) starts[k] = k + 1 < order.length && partner[order[k]] === order[k + 1] ? 1 : 0
  return starts
}

export function withSharedArrays<T extends object>(record: T): T {
  const entries = Object.entries(record).map(([name, value]) => [
    name,
    value instanceof Int32Array ? sharedCopy(value) : value,
  ])
  return Object.fromEntries(entries)
}

/** The memory that the index arrays of a structure take. */
export function indexBytes({ pattern, order, permutation, parent, counts, fronts, assembly }: Structure): number {
  const parts = [pattern, fronts, assembly].flatMap(Object.values)
  let bytes = 0
  for (const part of new Set([order, permutation, parent, counts, ...parts])) {
    if (ArrayBuffer.isView(part)) bytes += part.byteLength
  }
  return bytes
}
