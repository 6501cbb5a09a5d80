/** Patterns, and Gaussian elimination on dense booleans to judge orderings and analyses by. */
import type { SparseMatrix } from '@cholla/core'
import { randomSparse, storedEntries } from '@cholla/testing'
import fc from 'fast-check'

/** Lower triangles from empty to nearly full, with gaps in the diagonal. */
export const lowerTriangles: fc.Arbitrary<SparseMatrix> = fc
  .tuple(fc.integer({ min: 0, max: 120 }), fc.integer({ min: 0, max: 6 }), fc.nat())
  .map(([n, entriesPerColumn, seed]) => randomSparse('float64', n, n, entriesPerColumn, seed, 'symmetric'))

/** A large symmetric pattern, made without an object for each entry. Column j has one entry, in row `rowOf(j)`. */
export function oneEntryPerColumn(n: number, rowOf: (j: number) => number): SparseMatrix {
  const colPtr = new Int32Array(n + 1).map((_, j) => j)
  const rowIndex = new Int32Array(n).map((_, j) => rowOf(j))
  const values = new Float64Array(n)
  return { format: 'csc', dtype: 'float64', rows: n, cols: n, colPtr, rowIndex, values, symmetry: 'symmetric' }
}

export function isPermutation(p: Int32Array, n: number): boolean {
  return p.length === n && p.toSorted().every((value, k) => value === k)
}

/** The pattern of A + Aᵀ as rows of flags, with an empty diagonal. */
export function adjacencyOf(a: SparseMatrix): Uint8Array[] {
  const adjacent = Array.from({ length: a.rows }, () => new Uint8Array(a.rows))
  for (const [i, j] of storedEntries(a)) if (i !== j) adjacent[i][j] = adjacent[j][i] = 1
  return adjacent
}

export function neighboursIn(adjacent: Uint8Array[], v: number): number[] {
  return [...adjacent.keys()].filter((i) => adjacent[v][i])
}

/** Removes v and joins its neighbours, which it returns. */
function eliminate(adjacent: Uint8Array[], v: number): number[] {
  const neighbours = neighboursIn(adjacent, v)
  for (const i of neighbours) {
    for (const j of neighbours) adjacent[i][j] = i === j ? 0 : 1
    adjacent[i][v] = 0
  }
  return neighbours
}

/** The ascending rows of each column of L, where A(p, p) = L Lᴴ. */
export function factorColumns(a: SparseMatrix, p: Int32Array): number[][] {
  const adjacent = adjacencyOf(a)
  const pivotOf = new Map(Array.from(p, (v, k) => [v, k]))
  return Array.from(p, (v) => [v, ...eliminate(adjacent, v)].map((i) => Number(pivotOf.get(i))).sort((i, j) => i - j))
}

export function fillOf(a: SparseMatrix, p: Int32Array): number {
  return factorColumns(a, p).flat().length
}

/** The entries of L when each pivot has the lowest true degree. */
export function exactMinimumDegreeFill(a: SparseMatrix): number {
  const adjacent = adjacencyOf(a)
  const degrees = adjacent.map((_, v) => neighboursIn(adjacent, v).length)
  let fill = 0
  for (let k = 0; k < a.rows; k++) {
    const pivot = degrees.indexOf(Math.min(...degrees))
    fill += 1 + degrees[pivot]
    for (const i of eliminate(adjacent, pivot)) degrees[i] = adjacent[i].reduce((sum, flag) => sum + flag)
    degrees[pivot] = Number.POSITIVE_INFINITY
  }
  return fill
}
