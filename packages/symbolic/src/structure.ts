import type { Graph, Pattern, Workspace } from '@cholla/ordering/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import { assemblyTree, type GroupedColumns } from './assembly-tree.ts'
import { columnCounts, totalsOf } from './counts.ts'
import type { Assembly, Fronts } from './fronts.ts'
import { relaxedSupernodes } from './supernodes.ts'
import { type EliminationTree, postorderedTree, renumber } from './tree.ts'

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

/** A fill-reducing permutation, which the structure takes over. */
export interface Pivots {
  readonly permutation: Int32Array
  /** Whether callers expect to see exactly this permutation, and not just one with the same fill. */
  readonly isFixed: boolean
  /** The result of `countColumns`, if choosing the permutation took that already. */
  readonly counted?: CountedTree
  /** For each variable, `NONE` or one that must share its front: its neighbour in the graph and in the permutation. */
  readonly partner?: Int32Array
}

/** An elimination tree in postorder, with the entries in each column of L. */
export interface CountedTree {
  readonly tree: EliminationTree
  readonly counts: Int32Array
}

export function countColumns(graph: Graph, permutation: Int32Array, workspace: Workspace): CountedTree {
  const tree = postorderedTree(graph, permutation, workspace)
  return { tree, counts: columnCounts(graph, tree, workspace) }
}

/** `graph` is the graph of the canonical lower triangle `lower`. */
export function buildStructure(lower: Pattern, graph: Graph, pivots: Pivots, workspace: Workspace): Structure {
  const { n } = graph
  const columns = groupColumns(graph, pivots, workspace)
  const { order, parent, counts } = columns
  const { fronts, assembly } = assemblyTree(lower, graph, columns, workspace)
  const pattern = { colPtr: copyOf(lower.colPtr, n + 1), rowIndex: copyOf(lower.rowIndex, lower.colPtr[n]) }
  const permutation = pivots.isFixed ? pivots.permutation : order
  return { n, pattern, order, permutation, parent, counts, ...totalsOf(counts), fronts, assembly }
}

/** Reorders the pivots, without changing the fill, so that each relaxed supernode is a range. */
function groupColumns(graph: Graph, pivots: Pivots, workspace: Workspace): GroupedColumns {
  const { n } = graph
  const { tree, counts: treeCounts } = pivots.counted ?? countColumns(graph, pivots.permutation, workspace)
  // The first of a pair is the last child of the second, so the postorder has kept them side by side.
  const startsPair = (k: number): boolean => k + 1 < n && pivots.partner?.[tree.order[k]] === tree.order[k + 1]
  const { place, firstColumn } = relaxedSupernodes(tree.parent, treeCounts, startsPair, workspace)
  const grouped = renumber(tree, place, sharedArray(Int32Array, n), allocateIndices(n))
  const counts = allocateIndices(n)
  for (let k = 0; k < n; k++) counts[place[k]] = treeCounts[k]
  workspace.give(tree.order, tree.parent, treeCounts, place)
  return { ...grouped, counts, firstColumn }
}

function copyOf(indices: Int32Array, length: number): Int32Array {
  const copy = allocateIndices(length)
  copy.set(indices.subarray(0, length))
  return copy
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
