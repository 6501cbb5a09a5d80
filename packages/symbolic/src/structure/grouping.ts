import type { Arena } from '@cholla/ordering/internal'
import type { CountedTree } from './counts.ts'
import { relaxedSupernodes } from './supernodes.ts'
import { emptyTree, renumber } from './tree.ts'

/** The columns of L in their final order, grouped into the ranges that start at `firstColumn`. */
export interface GroupedColumns extends CountedTree {
  readonly firstColumn: Int32Array
}

/** Reorders the pivots, without changing the fill, so that each relaxed supernode is a range. */
export function groupColumns(counted: CountedTree, pairStarts: Int32Array, arena: Arena): GroupedColumns {
  const n = counted.counts.length
  const tree = emptyTree(n, arena)
  const counts = arena.take(n)
  const { place, firstColumn } = relaxedSupernodes(counted.tree.parent, counted.counts, pairStarts, arena)
  renumber(counted.tree, place, tree)
  for (let k = 0; k < n; k++) counts[place[k]] = counted.counts[k]
  return { tree, counts, firstColumn }
}
