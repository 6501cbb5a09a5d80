/**
 * Relaxed supernodes: connected parts of the elimination tree whose columns are stored as one dense block. The rows
 * below the diagonal in the last column of a supernode are the boundary of the whole.
 */
import type { Workspace } from '@cholla/ordering/internal'
import { isWorthMerging, storedEntries } from './relaxation.ts'
import { NONE } from './tree.ts'

export interface Supernodes {
  /** Where each column moves, so that every supernode is a range and the supernodes are in postorder. */
  readonly place: Int32Array
  /** The start of each range, and then n. */
  readonly firstColumn: Int32Array
}

/** The chains of columns with nested rows, which are supernodes without any zeros, and the tree that they form. */
interface Chains {
  readonly count: number
  readonly chainOf: Int32Array
  readonly parent: Int32Array
  /** The columns of a chain, and later also of those that it absorbed. */
  readonly width: Int32Array
  /** The rows below the diagonal in its last column. */
  readonly boundary: Int32Array
}

/** Groups the columns of a tree in postorder, given their true counts. */
export function relaxedSupernodes(parent: Int32Array, counts: Int32Array, workspace: Workspace): Supernodes {
  const chains = findChains(parent, counts, workspace)
  const absorbedBy = amalgamate(chains, workspace)
  const supernodes = placeColumns(chains, absorbedBy, workspace)
  workspace.give(chains.parent, chains.width, chains.boundary, absorbedBy)
  return supernodes
}

function findChains(columnParent: Int32Array, counts: Int32Array, workspace: Workspace): Chains {
  const n = counts.length
  const chainOf = workspace.take(n)
  let count = 0
  for (let j = 0; j < n; j++) {
    chainOf[j] = count
    if (columnParent[j] !== j + 1 || counts[j] !== counts[j + 1] + 1) count++
  }
  const parent = workspace.take(count)
  const width = workspace.take(count).fill(0)
  const boundary = workspace.take(count)
  for (let j = 0; j < n; j++) {
    const chain = chainOf[j]
    width[chain]++
    boundary[chain] = counts[j] - 1
    parent[chain] = columnParent[j] === NONE ? NONE : chainOf[columnParent[j]]
  }
  return { count, chainOf, parent, width, boundary }
}

/** From the leaves up, each chain absorbs the children that are worth it. Returns who absorbed each, or `NONE`. */
function amalgamate(chains: Chains, workspace: Workspace): Int32Array {
  const { count, width, boundary } = chains
  const { firstChild, nextSibling } = childrenByBoundary(chains, workspace)
  const absorbedBy = workspace.take(count).fill(NONE)
  const trueEntries = new Float64Array(count)
  for (let chain = 0; chain < count; chain++) {
    let entries = storedEntries(width[chain], boundary[chain])
    for (let child = firstChild[chain]; child !== NONE; child = nextSibling[child]) {
      if (!isWorthMerging(width[chain] + width[child], boundary[chain], entries + trueEntries[child])) continue
      absorbedBy[child] = chain
      width[chain] += width[child]
      entries += trueEntries[child]
    }
    trueEntries[chain] = entries
  }
  workspace.give(firstChild, nextSibling)
  return absorbedBy
}

/** Lists children by falling boundary: the first adds the fewest zeros to a column, and saves the largest update. */
function childrenByBoundary(
  { count, parent, boundary }: Chains,
  workspace: Workspace,
): { firstChild: Int32Array; nextSibling: Int32Array } {
  let largest = 0
  for (let chain = 0; chain < count; chain++) largest = Math.max(largest, boundary[chain])
  const firstOfSize = workspace.take(largest + 1).fill(NONE)
  const next = workspace.take(count)
  for (let chain = count - 1; chain >= 0; chain--) {
    next[chain] = firstOfSize[boundary[chain]]
    firstOfSize[boundary[chain]] = chain
  }
  const firstChild = workspace.take(count).fill(NONE)
  // Only roots have no boundary.
  for (let size = 1; size <= largest; size++) {
    for (let chain = firstOfSize[size]; chain !== NONE; ) {
      const following = next[chain]
      next[chain] = firstChild[parent[chain]]
      firstChild[parent[chain]] = chain
      chain = following
    }
  }
  workspace.give(firstOfSize)
  return { firstChild, nextSibling: next }
}

/** Supernodes keep the order of their top columns, and the columns within each keep theirs. Uses up its arguments. */
function placeColumns({ count, chainOf, width }: Chains, absorbedBy: Int32Array, workspace: Workspace): Supernodes {
  const n = chainOf.length
  const supernodeOf = absorbedBy
  const ends = workspace.take(count + 1)
  let first = count
  for (let chain = count - 1, end = n; chain >= 0; chain--) {
    if (absorbedBy[chain] !== NONE) supernodeOf[chain] = supernodeOf[absorbedBy[chain]]
    else {
      supernodeOf[chain] = --first
      ends[first] = end
      end -= width[chain]
    }
  }
  ends[count] = n
  const place = chainOf
  for (let j = n - 1; j >= 0; j--) place[j] = --ends[supernodeOf[chainOf[j]]]
  return { place, firstColumn: ends.subarray(first) }
}
