/** The elimination tree: the parent of column j is the first row below the diagonal in column j of L. */
import type { Arena, Graph } from '@cholla/ordering/internal'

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

function invert(permutation: Int32Array, inverse: Int32Array): Int32Array {
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k
  return inverse
}

/** Liu's method: pivot k becomes the parent of the roots of the trees that hold its earlier neighbours. */
export function eliminationTree(graph: Graph, order: Int32Array, arena: Arena): EliminationTree {
  const { n, start, neighbours } = graph
  const pivotOf = invert(order, arena.take(n))
  const parent = arena.take(n).fill(NONE)
  const height = arena.used
  const shortcut = arena.take(n) // To some ancestor; a root points to itself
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
  arena.used = height
  return { order, pivotOf, parent }
}

/** The place of each node in the postorder that keeps siblings in their order. */
function postorder(parent: Int32Array, arena: Arena): Int32Array {
  const n = parent.length
  const place = subtreeSizes(parent, arena.take(n))
  const lastFree = arena.take(n) // Parents deal out their range to their children from its end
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
 * Moves pivot k to `place[k]`, in the arrays of `to`. The factor keeps its entries as long as parents
 * stay after their children.
 */
export function renumber({ order, parent }: EliminationTree, place: Int32Array, to: EliminationTree): void {
  const { order: newOrder, pivotOf, parent: newParent } = to
  for (let k = 0, n = place.length; k < n; k++) {
    newOrder[place[k]] = order[k]
    pivotOf[order[k]] = place[k]
    newParent[place[k]] = parent[k] === NONE ? NONE : place[parent[k]]
  }
}

export function emptyTree(n: number, arena: Arena): EliminationTree {
  return { order: arena.take(n), pivotOf: arena.take(n), parent: arena.take(n) }
}

/** The elimination tree of `order`, renumbered so that every subtree is a range of pivots. */
export function postorderedTree(graph: Graph, order: Int32Array, arena: Arena): EliminationTree {
  const renumbered = emptyTree(graph.n, arena)
  const height = arena.used
  const tree = eliminationTree(graph, order, arena)
  renumber(tree, postorder(tree.parent, arena), renumbered)
  arena.used = height
  return renumbered
}
