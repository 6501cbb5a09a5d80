/** Column counts in near-linear time, the method of Gilbert, Ng and Peyton (SIAM J. Matrix Anal. Appl. 15, 1994). */
import type { Graph, Workspace } from '@cholla/ordering/internal'
import { type EliminationTree, NONE, subtreeSizes, sumSubtrees } from './tree.ts'

/**
 * The entries in each column of L, diagonal included, for a tree in postorder.
 *
 * Row i of L is the union of the paths from the entries of row i of A up to i. Put +1 on each such entry, −1 where the
 * paths of two successive entries meet, and −1 on the parent of i: the sum over the subtree of j is then 1 if j is in
 * the row, and 0 if not. One sum over subtrees serves all rows at once.
 */
export function columnCounts(graph: Graph, tree: EliminationTree, workspace: Workspace): Int32Array {
  const { n, start, neighbours } = graph
  const { order, pivotOf, parent } = tree
  const marks = workspace.take(n).fill(0)
  const lastInRow = workspace.take(n).fill(NONE)
  const link = workspace.take(n)
  const sizes = subtreeSizes(parent, workspace.take(n))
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
  workspace.give(lastInRow, link, sizes)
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

/** The entries of L, and the operations of a real factorization. Both may pass 2³¹. */
export function totalsOf(counts: Int32Array): { nnzL: number; flops: number } {
  let nnzL = 0
  let flops = 0
  for (let j = 0; j < counts.length; j++) {
    nnzL += counts[j]
    flops += counts[j] * counts[j]
  }
  return { nnzL, flops }
}
