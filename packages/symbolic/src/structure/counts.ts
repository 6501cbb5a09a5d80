/** Column counts in near-linear time, the method of Gilbert, Ng and Peyton (SIAM J. Matrix Anal. Appl. 15, 1994). */
import type { Arena, Graph, Real } from '@cholla/ordering/internal'
import { type EliminationTree, NONE, postorderedTree, subtreeSizes, sumSubtrees } from './tree.ts'

/** An elimination tree in postorder, with the entries in each column of L. */
export interface CountedTree {
  readonly tree: EliminationTree
  readonly counts: Int32Array
}

/** The entries of L, and the operations of a real factorization. Both may pass 2³¹. */
export interface Totals {
  readonly nnzL: Real
  readonly flops: Real
}

export function countColumns(graph: Graph, permutation: Int32Array, arena: Arena): CountedTree {
  const tree = postorderedTree(graph, permutation, arena)
  return { tree, counts: columnCounts(graph, tree, arena) }
}

/**
 * The entries in each column of L, diagonal included, for a tree in postorder.
 *
 * Row i of L is the union of the paths from the entries of row i of A up to i. Put +1 on each such entry, −1 where the
 * paths of two successive entries meet, and −1 on the parent of i: the sum over the subtree of j is then 1 if j is in
 * the row, and 0 if not. One sum over subtrees serves all rows at once.
 */
function columnCounts(graph: Graph, tree: EliminationTree, arena: Arena): Int32Array {
  const { n, start, neighbours } = graph
  const { order, pivotOf, parent } = tree
  const marks = arena.take(n).fill(0)
  const height = arena.used
  const lastInRow = arena.take(n).fill(NONE)
  const link = arena.take(n)
  const sizes = subtreeSizes(parent, arena.take(n))
  for (let j = 0; j < n; j++) {
    const first = j + 1 - sizes[j] // The subtree of j is `first` … j
    // The diagonal is the last entry of its row, and its +1 cancels if the path of an earlier entry meets it.
    let mark = lastInRow[j] === NONE ? 1 : 0
    for (let at = start[order[j]], end = start[order[j] + 1]; at < end; at++) {
      const i = pivotOf[neighbours[at]]
      if (i < j) continue
      const earlier = lastInRow[i]
      lastInRow[i] = j
      if (earlier >= first) continue // The paths meet in j itself, so the two marks cancel
      mark++
      if (earlier !== NONE) marks[commonAncestor(link, earlier, j)]--
    }
    marks[j] += mark
    if (parent[j] !== NONE) marks[parent[j]]--
    link[j] = parent[j]
  }
  arena.used = height
  return sumSubtrees(parent, marks)
}

/** In postorder, the paths from j and from an `earlier` node meet at the first ancestor of that node from j on. */
function commonAncestor(link: Int32Array, earlier: number, j: number): number {
  let ancestor = link[earlier]
  while (ancestor < j) ancestor = link[ancestor]
  for (let node = earlier; node < j; ) {
    const above = link[node]
    link[node] = ancestor
    node = above
  }
  return ancestor
}

export function totalsOf(counts: Int32Array): Totals {
  let nnzL: Real = 0
  let flops: Real = 0
  for (let j = 0; j < counts.length; j++) {
    const count: Real = counts[j]
    nnzL += count
    flops += count * count
  }
  return { nnzL, flops }
}
