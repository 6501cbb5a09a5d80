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
export function graphOf(pattern: Pattern): Graph {
  const graph = mirrored(pattern)
  return isSortedLower(pattern) ? graph : withoutRepeats(sorted(graph))
}

/** Lists every entry off the diagonal at both of its ends. The lists of a sorted lower triangle come out ascending. */
function mirrored({ colPtr, rowIndex }: Pattern): Graph {
  const n = colPtr.length - 1
  const start = allocateIndices(n + 1)
  countEnds(colPtr, rowIndex, start)
  const total = runningSum(start)
  checkIndexable('The graph of the matrix', total)
  const neighbours = allocateIndices(total)
  fillFromEnds(colPtr, rowIndex, start, neighbours)
  return { n, start, neighbours }
}

function countEnds(colPtr: Int32Array, rowIndex: Int32Array, counts: Int32Array): void {
  for (let j = 0; j < colPtr.length - 1; j++) {
    for (let at = colPtr[j], end = colPtr[j + 1]; at < end; at++) {
      const i = rowIndex[at]
      if (i === j) continue
      counts[i]++
      counts[j]++
    }
  }
}

/** Fills each list backwards, which moves its `cursor` from the end of the list to the start. */
function fillFromEnds(colPtr: Int32Array, rowIndex: Int32Array, cursor: Int32Array, neighbours: Int32Array): void {
  for (let j = colPtr.length - 2; j >= 0; j--) {
    for (let at = colPtr[j + 1] - 1, first = colPtr[j]; at >= first; at--) {
      const i = rowIndex[at]
      if (i === j) continue
      neighbours[--cursor[i]] = j
      neighbours[--cursor[j]] = i
    }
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

function isSortedLower({ colPtr, rowIndex }: Pattern): boolean {
  for (let j = 0; j < colPtr.length - 1; j++) {
    for (let at = colPtr[j], end = colPtr[j + 1], last = j - 1; at < end; last = rowIndex[at++]) {
      if (rowIndex[at] <= last) return false
    }
  }
  return true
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
