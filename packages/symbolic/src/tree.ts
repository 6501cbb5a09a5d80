/** The elimination tree: the parent of column j is the first row below the diagonal in column j of L. */
import type { Graph, Workspace } from '@cholla/ordering/internal'

/** The parent of a root. */
export const NONE = -1

/** An order of elimination with its tree. A parent always comes after its children. */
export interface EliminationTree {
  /** `order[k]` is the vertex of pivot k. */
  readonly order: Int32Array
  /** The inverse of `order`. */
  readonly pivotOf: Int32Array
  readonly parent: Int32Array
}

export function invert(permutation: Int32Array, inverse: Int32Array): Int32Array {
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k
  return inverse
}

/** Liu's method: pivot k becomes the parent of the roots of the trees that hold its earlier neighbours. */
export function eliminationTree(graph: Graph, order: Int32Array, workspace: Workspace): EliminationTree {
  const { n, start, neighbours } = graph
  const pivotOf = invert(order, workspace.take(n))
  const parent = workspace.take(n).fill(NONE)
  const shortcut = workspace.take(n) // To some ancestor; a root points to itself
  for (let k = 0; k < n; k++) {
    shortcut[k] = k
    for (let at = start[order[k]], end = start[order[k] + 1]; at < end; at++) {
      let j = pivotOf[neighbours[at]]
      if (j > k) continue
      for (let above = shortcut[j]; above !== k; above = shortcut[j]) {
        shortcut[j] = k
        if (above === j) parent[j] = k
        j = above
      }
    }
  }
  workspace.give(shortcut)
  return { order, pivotOf, parent }
}

/** The place of each node in the postorder that keeps siblings in their order. */
export function postorder(parent: Int32Array, workspace: Workspace): Int32Array {
  const n = parent.length
  const place = subtreeSizes(parent, workspace.take(n))
  const lastFree = workspace.take(n) // Parents deal out their range to their children from its end
  let lastFreeOfRoots = n - 1
  for (let j = n - 1; j >= 0; j--) {
    const size = place[j]
    if (parent[j] === NONE) {
      place[j] = lastFreeOfRoots
      lastFreeOfRoots -= size
    } else {
      place[j] = lastFree[parent[j]]
      lastFree[parent[j]] -= size
    }
    lastFree[j] = place[j] - 1
  }
  workspace.give(lastFree)
  return place
}

export function subtreeSizes(parent: Int32Array, sizes: Int32Array): Int32Array {
  return sumSubtrees(parent, sizes.fill(1))
}

/** Replaces the value of each node by the sum over its subtree. */
export function sumSubtrees(parent: Int32Array, values: Int32Array): Int32Array {
  for (let j = 0; j < parent.length; j++) if (parent[j] !== NONE) values[parent[j]] += values[j]
  return values
}

/**
 * Moves pivot k to `place[k]`, into the arrays `order` and `parent`. The factor keeps its entries as long as parents
 * stay after their children. The result takes over `tree.pivotOf`.
 */
export function renumber(
  tree: EliminationTree,
  place: Int32Array,
  order: Int32Array,
  parent: Int32Array,
): EliminationTree {
  const { order: oldOrder, parent: oldParent, pivotOf } = tree
  for (let k = 0; k < place.length; k++) {
    order[place[k]] = oldOrder[k]
    pivotOf[oldOrder[k]] = place[k]
    parent[place[k]] = oldParent[k] === NONE ? NONE : place[oldParent[k]]
  }
  return { order, pivotOf, parent }
}

/** The elimination tree of `order`, renumbered so that every subtree is a range of pivots. */
export function postorderedTree(graph: Graph, order: Int32Array, workspace: Workspace): EliminationTree {
  const tree = eliminationTree(graph, order, workspace)
  const place = postorder(tree.parent, workspace)
  const renumbered = renumber(tree, place, workspace.take(graph.n), workspace.take(graph.n))
  workspace.give(place, tree.parent)
  return renumbered
}
