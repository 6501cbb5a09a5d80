/** Likely 2 × 2 pivots, from the cycles of a maximum-product matching (Duff and Pralet, SIMAX 27, 2005). */
import type { SparseMatrix } from '@cholla/core'
import { isComplex, modulus } from '@cholla/core/internal'
import { type Graph, graphOf } from '@cholla/ordering/internal'
import { maximumProductMatching } from '@cholla/scaling'
import { allocateIndices } from '@cholla/sparse/internal'
import { NONE } from './structure/tree.ts'

/** No scaled entry exceeds 1, so a scaled diagonal entry of this size passes the default pivot test by itself. */
const STANDS_ALONE = 0.01

/** The partner of each variable of a canonical lower triangle, or `NONE`. Partners share a nonzero entry. */
export function matchedPartners(lower: SparseMatrix): Int32Array {
  const { rowOfColumn: next, scaling } = maximumProductMatching(lower)
  const diagonal = scaling.row.map((factor, j) => factor * diagonalModulus(lower, j) * factor)
  const partner = allocateIndices(lower.cols).fill(NONE)
  for (let start = 0; start < lower.cols; start++) {
    if (next[start] !== NONE && next[start] !== start) splitCycle(takeCycle(next, start), diagonal, partner)
  }
  return partner
}

/**
 * Whether over half of the diagonal is zero. Up to half, as in a saddle point, eliminating the other variables can fill
 * the zeros in, and pairs tend to cost more entries than the delays that they save. Beyond it, some zeros have only
 * each other to pivot with, and are delayed until they meet.
 */
export function needsPairs(lower: SparseMatrix): boolean {
  let zeros = 0
  for (let j = 0; j < lower.cols; j++) if (diagonalModulus(lower, j) === 0) zeros++
  return 2 * zeros > lower.cols
}

function diagonalModulus({ dtype, colPtr, rowIndex, values }: SparseMatrix, j: number): number {
  const at = colPtr[j]
  if (at === colPtr[j + 1] || rowIndex[at] !== j) return 0
  return isComplex(dtype) ? modulus(values[2 * at], values[2 * at + 1]) : Math.abs(values[at])
}

/** Lists the cycle through `start`, and removes it from `next`. */
function takeCycle(next: Int32Array, start: number): number[] {
  const cycle: number[] = []
  for (let v = start; next[v] !== NONE; ) {
    const following = next[v]
    cycle.push(v)
    next[v] = NONE
    v = following
  }
  return cycle
}

/** Pairs neighbours along a cycle, unless both stand alone. An odd cycle leaves out its largest diagonal entry. */
function splitCycle(cycle: number[], diagonal: Float64Array, partner: Int32Array): void {
  const { length } = cycle
  const largest = cycle.reduce((best, v, k) => (diagonal[v] > diagonal[cycle[best]] ? k : best), 0)
  for (let k = length % 2; k < length; k += 2) {
    const v = cycle[(largest + k) % length]
    const w = cycle[(largest + k + 1) % length]
    if (Math.min(diagonal[v], diagonal[w]) >= STANDS_ALONE) continue
    partner[v] = w
    partner[w] = v
  }
}

/** A graph with one vertex for each pair and each single variable. */
export interface PairedGraph {
  readonly compressed: Graph
  /** From an order of its vertices to one of the variables, in which partners are next to each other. */
  expand(order: Int32Array): Int32Array
}

export function mergePartners({ n, start, neighbours }: Graph, partner: Int32Array): PairedGraph {
  const vertexOf = allocateIndices(n)
  const leaders = allocateIndices(n)
  let count = 0
  for (let v = 0; v < n; v++) {
    const follows = partner[v] !== NONE && partner[v] < v
    vertexOf[v] = follows ? vertexOf[partner[v]] : count
    if (!follows) leaders[count++] = v
  }
  const membersOf = (vertex: number): number[] => {
    const v = leaders[vertex]
    return partner[v] === NONE ? [v] : [v, partner[v]]
  }
  const colPtr = allocateIndices(count + 1)
  const rowIndex = allocateIndices(neighbours.length / 2)
  for (let vertex = 0, filled = 0; vertex < count; vertex++) {
    for (const v of membersOf(vertex)) {
      for (let at = start[v]; at < start[v + 1]; at++) {
        if (vertexOf[neighbours[at]] > vertex) rowIndex[filled++] = vertexOf[neighbours[at]]
      }
    }
    colPtr[vertex + 1] = filled
  }
  const expand = (order: Int32Array): Int32Array => {
    const permutation = allocateIndices(n)
    let k = 0
    for (const vertex of order) for (const v of membersOf(vertex)) permutation[k++] = v
    return permutation
  }
  return { compressed: graphOf({ colPtr, rowIndex }), expand }
}
