/** The true pattern of L as pixels and as totals, for any permutation and without listing its entries. */
import { Arena, graphOf, type Pattern } from '@cholla/ordering/internal'
import { countColumns, type Totals, totalsOf } from '../structure/counts.ts'
import { eliminationTree, NONE, subtreeSizes } from '../structure/tree.ts'
import { emptyRaster, pixelsOf, type Raster } from './raster.ts'

/** The elimination tree, cut into chains: upward paths that each stay in one column of pixels. */
interface Chains {
  /** The last node of the chain of each node, which names the chain. */
  readonly top: Int32Array
  /** The nodes from each node to its top, both included. */
  readonly length: Int32Array
}

/** The entries of L and the operations of a real factorization, in near-linear time however large L is. */
export function factorTotals(pattern: Pattern, permutation: Int32Array): Totals {
  return totalsOf(countColumns(graphOf(pattern), permutation, new Arena()).counts)
}

/**
 * The exact counts of L in at most `size` × `size` pixels, where A(p, p) = L Lᴴ on the pattern of A + Aᵀ.
 *
 * Row i of L is the union of the paths from the entries of row i of A up to i. The part of a path within one chain
 * falls into one pixel, so it is counted in one step.
 */
export function factorRaster(pattern: Pattern, permutation: Int32Array, size: number): Raster {
  const arena = new Arena()
  const graph = graphOf(pattern)
  const { n, start, neighbours } = graph
  const raster = emptyRaster(n, n, { width: size, height: size })
  const { width, counts } = raster
  const pixelOf = pixelsOf(n, width)
  const { pivotOf, parent } = eliminationTree(graph, permutation, arena)
  const { top, length } = chainsOf(parent, pixelOf, arena)
  const lastRow = arena.take(n).fill(NONE) // By chain: the last row that reached it,
  const covered = arena.take(n) //            and how many of its nodes, from the top, that row has dealt with
  for (let i = 0; i < n; i++) {
    const line = pixelOf[i] * width
    counts[line + pixelOf[i]]++
    lastRow[top[i]] = i
    covered[top[i]] = length[i]
    for (let at = start[permutation[i]], end = start[permutation[i] + 1]; at < end; at++) {
      let j = pivotOf[neighbours[at]]
      if (j > i) continue
      for (; lastRow[top[j]] !== i; j = parent[top[j]]) {
        lastRow[top[j]] = i
        covered[top[j]] = length[j]
        counts[line + pixelOf[j]] += length[j]
      }
      if (length[j] <= covered[top[j]]) continue
      counts[line + pixelOf[j]] += length[j] - covered[top[j]]
      covered[top[j]] = length[j]
    }
  }
  return raster
}

/** A node joins its parent's chain if it has most of that subtree, so a path meets at most pixels + log₂ n chains. */
function chainsOf(parent: Int32Array, pixelOf: Int32Array, arena: Arena): Chains {
  const n = parent.length
  const sizes = subtreeSizes(parent, arena.take(n))
  const top = arena.take(n)
  const length = arena.take(n)
  for (let j = n - 1; j >= 0; j--) {
    const above = parent[j]
    const joins = above !== NONE && pixelOf[above] === pixelOf[j] && 2 * sizes[j] >= sizes[above]
    top[j] = joins ? top[above] : j
    length[j] = joins ? length[above] + 1 : 1
  }
  return { top, length }
}
