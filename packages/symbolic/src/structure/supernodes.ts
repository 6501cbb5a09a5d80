/**
 * Relaxed supernodes: connected parts of the elimination tree whose columns are stored as one dense block. The rows
 * below the diagonal in the last column of a supernode are the boundary of the whole.
 */
import type { Arena } from '@cholla/ordering/internal'
import { isWorthMerging } from './relaxation.ts'
import { NONE } from './tree.ts'

interface Supernodes {
  /** Where each column moves, so that every supernode is a range and the supernodes are in postorder. */
  readonly place: Int32Array
  /** The start of each range, and then n. */
  readonly firstColumn: Int32Array
}

/** The chains of columns with nested rows, which have no zeros but those that a pair forces, and their tree. */
interface Chains {
  readonly count: number
  readonly chainOf: Int32Array
  readonly parent: Int32Array
  /** The columns of a chain, and later also of those that it absorbed. */
  readonly width: Int32Array
  /** The rows below the diagonal in its last column. */
  readonly boundary: Int32Array
  /** The entries of L in the columns that `width` counts. */
  readonly trueEntries: Float64Array
}

/** The children of each chain. */
interface Children {
  readonly firstChild: Int32Array
  readonly nextSibling: Int32Array
}

/**
 * Groups the columns of a tree in postorder, given their true counts. `pairStarts` is 1 for a column that must share a
 * supernode with the next, which is its parent. It is empty where there are no pairs.
 */
export function relaxedSupernodes(
  parent: Int32Array,
  counts: Int32Array,
  pairStarts: Int32Array,
  arena: Arena,
): Supernodes {
  const chains = findChains(parent, counts, pairStarts, arena)
  return placeColumns(chains, amalgamate(chains, arena), arena)
}

function startsPair(pairStarts: Int32Array, j: number): boolean {
  return j < pairStarts.length && pairStarts[j] === 1
}

function isNested(parent: Int32Array, counts: Int32Array, j: number): boolean {
  return parent[j] === j + 1 && counts[j] === counts[j + 1] + 1
}

function findChains(columnParent: Int32Array, counts: Int32Array, pairStarts: Int32Array, arena: Arena): Chains {
  const n = counts.length
  const chainOf = arena.take(n)
  let count = 0
  for (let j = 0; j < n; j++) {
    chainOf[j] = count
    // A pair that brings zeros starts a chain, or the columns before it would get them too.
    const isBeforeZeros = startsPair(pairStarts, j + 1) && !isNested(columnParent, counts, j + 1)
    const continues = startsPair(pairStarts, j) || (isNested(columnParent, counts, j) && !isBeforeZeros)
    if (!continues) count++
  }
  const parent = arena.take(count)
  const width = arena.take(count).fill(0)
  const boundary = arena.take(count)
  const trueEntries = arena.zeroReals(count)
  for (let j = 0; j < n; j++) {
    const chain = chainOf[j]
    width[chain]++
    trueEntries[chain] += counts[j]
    boundary[chain] = counts[j] - 1
    parent[chain] = columnParent[j] === NONE ? NONE : chainOf[columnParent[j]]
  }
  return { count, chainOf, parent, width, boundary, trueEntries }
}

/** From the leaves up, each chain absorbs the children that are worth it. Returns who absorbed each, or `NONE`. */
function amalgamate(chains: Chains, arena: Arena): Int32Array {
  const { count, width, boundary, trueEntries } = chains
  const { firstChild, nextSibling } = childrenByBoundary(chains, arena)
  const absorbedBy = arena.take(count).fill(NONE)
  for (let chain = 0; chain < count; chain++) {
    let entries = trueEntries[chain]
    for (let child = firstChild[chain]; child !== NONE; child = nextSibling[child]) {
      if (!isWorthMerging(width[chain] + width[child], boundary[chain], entries + trueEntries[child])) continue
      absorbedBy[child] = chain
      width[chain] += width[child]
      entries += trueEntries[child]
    }
    trueEntries[chain] = entries
  }
  return absorbedBy
}

/** Lists children by falling boundary: the first adds the fewest zeros to a column, and saves the largest update. */
function childrenByBoundary({ count, parent, boundary }: Chains, arena: Arena): Children {
  let largest = 0
  for (let chain = 0; chain < count; chain++) largest = Math.max(largest, boundary[chain])
  const firstOfSize = arena.take(largest + 1).fill(NONE)
  const next = arena.take(count)
  for (let chain = count - 1; chain >= 0; chain--) {
    next[chain] = firstOfSize[boundary[chain]]
    firstOfSize[boundary[chain]] = chain
  }
  const firstChild = arena.take(count).fill(NONE)
  // Only roots have no boundary.
  for (let size = 1; size <= largest; size++) {
    for (let chain = firstOfSize[size]; chain !== NONE; ) {
      const following = next[chain]
      next[chain] = firstChild[parent[chain]]
      firstChild[parent[chain]] = chain
      chain = following
    }
  }
  return { firstChild, nextSibling: next }
}

/** Supernodes keep the order of their top columns, and the columns within each keep theirs. Uses up its arguments. */
function placeColumns({ count, chainOf, width }: Chains, absorbedBy: Int32Array, arena: Arena): Supernodes {
  const n = chainOf.length
  const supernodeOf = absorbedBy
  let supernodes = 0
  for (let chain = 0; chain < count; chain++) supernodes += absorbedBy[chain] === NONE ? 1 : 0
  const ends = arena.take(supernodes + 1)
  for (let chain = count - 1, first = supernodes, end = n; chain >= 0; chain--) {
    if (absorbedBy[chain] !== NONE) supernodeOf[chain] = supernodeOf[absorbedBy[chain]]
    else {
      supernodeOf[chain] = --first
      ends[first] = end
      end -= width[chain]
    }
  }
  ends[supernodes] = n
  const place = chainOf
  for (let j = n - 1; j >= 0; j--) place[j] = --ends[supernodeOf[chainOf[j]]]
  return { place, firstColumn: ends }
}
