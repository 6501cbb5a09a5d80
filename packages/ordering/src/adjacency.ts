/** The two passes over a pattern that list the neighbours of each vertex. */
import type { Real } from './portable/arena.ts'

/** Counts the entries off the diagonal at both ends, and tells whether they are a lower triangle in strict order. */
export function countEnds(colPtr: Int32Array, rowIndex: Int32Array, counts: Int32Array): boolean {
  let isSortedLower = true
  for (let j = 0, n = colPtr.length - 1; j < n; j++) {
    let count = 0
    let last = j - 1
    for (let at = colPtr[j], end = colPtr[j + 1]; at < end; at++) {
      const i = rowIndex[at]
      if (i <= last) isSortedLower = false
      last = i
      if (i === j) continue
      counts[i]++
      count++
    }
    counts[j] += count
  }
  return isSortedLower
}

/** Replaces each count by the sum up to and including it. The total is exact even where the array overflows. */
export function runningSum(counts: Int32Array): Real {
  let total: Real = 0
  for (let k = 0, n = counts.length; k < n; k++) {
    total += counts[k]
    counts[k] = total | 0
  }
  return total
}

export function longestList(start: Int32Array): number {
  let longest = 0
  for (let v = 0, n = start.length - 1; v < n; v++) longest = Math.max(longest, start[v + 1] - start[v])
  return longest
}

/** Fills each list backwards, moving its `cursor` to its start. A sorted lower triangle gives ascending lists. */
export function fillFromEnds(
  colPtr: Int32Array,
  rowIndex: Int32Array,
  cursor: Int32Array,
  neighbours: Int32Array,
): void {
  for (let j = colPtr.length - 2; j >= 0; j--) {
    let own = cursor[j]
    for (let at = colPtr[j + 1] - 1, first = colPtr[j]; at >= first; at--) {
      const i = rowIndex[at]
      if (i === j) continue
      neighbours[--cursor[i]] = j
      neighbours[--own] = i
    }
    cursor[j] = own
  }
}
