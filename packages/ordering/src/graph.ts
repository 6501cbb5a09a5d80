import type { SparseMatrix } from '@cholla/core'
import { allocateIndices } from '@cholla/sparse/internal'
import { checkIndexable } from './workspace.ts'

/** The positions of a square matrix's entries, by columns. */
export type Pattern = Pick<SparseMatrix, 'colPtr' | 'rowIndex'>

/**
 * An undirected graph without loops or repeated edges. The neighbours of vertex v, ascending, are
 * `neighbours[start[v]]` to `neighbours[start[v + 1] - 1]`.
 */
export interface Graph {
  readonly n: number
  readonly start: Int32Array
  readonly neighbours: Int32Array
}

/** The graph of A + Aᵀ, for a valid pattern whose entries may be unsorted or repeated. */
export function graphOf({ colPtr, rowIndex }: Pattern): Graph {
  const n = colPtr.length - 1
  const start = allocateIndices(n + 1)
  const isSortedLower = countEnds(colPtr, rowIndex, start)
  const total = runningSum(start)
  checkIndexable('The graph of the matrix', total)
  const neighbours = allocateIndices(total)
  fillFromEnds(colPtr, rowIndex, start, neighbours)
  const graph = { n, start, neighbours }
  return isSortedLower ? graph : withoutRepeats(sorted(graph))
}

/** Counts the entries off the diagonal at both ends, and tells whether they are a lower triangle in strict order. */
function countEnds(colPtr: Int32Array, rowIndex: Int32Array, counts: Int32Array): boolean {
  let isSortedLower = true
  for (let j = 0; j < colPtr.length - 1; j++) {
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

/** Fills each list backwards, moving its `cursor` to its start. A sorted lower triangle gives ascending lists. */
function fillFromEnds(colPtr: Int32Array, rowIndex: Int32Array, cursor: Int32Array, neighbours: Int32Array): void {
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

/** Replaces each count by the sum up to and including it. The total is exact even where the array overflows. */
export function runningSum(counts: Int32Array): number {
  let total = 0
  for (let k = 0; k < counts.length; k++) {
    total += counts[k]
    counts[k] = total
  }
  return total
}

/** Transposing sorts the lists, and leaves a symmetric structure otherwise as it is. */
function sorted({ n, start, neighbours }: Graph): Graph {
  const cursor = start.slice()
  const transposed = allocateIndices(neighbours.length)
  for (let v = 0; v < n; v++) {
    for (let at = start[v]; at < start[v + 1]; at++) transposed[cursor[neighbours[at]]++] = v
  }
  return { n, start, neighbours: transposed }
}

/** Compacts sorted lists in place. */
function withoutRepeats({ n, start, neighbours }: Graph): Graph {
  let kept = 0
  for (let v = 0, at = 0; v < n; v++) {
    for (let last = -1; at < start[v + 1]; at++) {
      if (neighbours[at] === last) continue
      last = neighbours[at]
      neighbours[kept++] = last
    }
    start[v + 1] = kept
  }
  return { n, start, neighbours: neighbours.subarray(0, kept) }
}
