/** The tree of a finished factor, for work on a part of it. The rows of a boundary are all rows of the parent. */
import { firstAtLeast } from '@cholla/core/internal'
import type { FrontRows } from '@cholla/symbolic/internal'

class FrontTree {
  readonly parent: Int32Array
  /** A number for each row, of no meaning between calls. It saves a solve that reaches few rows from clearing n. */
  readonly slot: Int32Array

  constructor(private readonly fronts: FrontRows) {
    this.parent = parentsOf(fronts)
    this.slot = new Int32Array(fronts.firstColumn[fronts.count])
  }

  /** The front that eliminates this row. */
  ownerOf(row: number): number {
    return firstAtLeast(this.fronts.firstColumn, 0, this.fronts.count, row + 1) - 1
  }

  /** The fronts on the paths from `rows` to the roots, ascending. */
  reachOf(rows: Iterable<number>): Int32Array {
    const reached = new Set<number>()
    for (const row of rows)
      for (let f = this.ownerOf(row); f >= 0 && !reached.has(f); f = this.parent[f]) reached.add(f)
    return Int32Array.from(reached).sort()
  }

  /** Numbers the pivots of these fronts from 0, in `slot`, and gives how many there are. */
  numberPivots(reach: Int32Array): number {
    const { firstColumn } = this.fronts
    let count = 0
    for (const f of reach) for (let j = firstColumn[f]; j < firstColumn[f + 1]; j++) this.slot[j] = count++
    return count
  }
}

const trees = new WeakMap<FrontRows, FrontTree>()

export function treeOf(fronts: FrontRows): FrontTree {
  if (!trees.has(fronts)) trees.set(fronts, new FrontTree(fronts))
  return trees.get(fronts) as FrontTree
}

/** The front that owns the earliest row of each boundary. Pivoting may have changed that since the analysis. */
export function parentsOf({ count, firstColumn, boundaryPtr, boundary }: FrontRows): Int32Array {
  const parent = new Int32Array(count)
  const n = firstColumn[count]
  for (let f = 0; f < count; f++) {
    let row = n
    for (let at = boundaryPtr[f]; at < boundaryPtr[f + 1]; at++) row = Math.min(row, boundary[at])
    if (row === n) parent[f] = -1
    else parent[f] = row < firstColumn[f + 2] ? f + 1 : firstAtLeast(firstColumn, f, count + 1, row + 1) - 1
  }
  return parent
}
