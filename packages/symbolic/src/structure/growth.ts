/** Structures for a pattern that gains entries. */
import type { SparseMatrix } from '@cholla/core'
import { Arena, type Graph, graphOf, type Pattern, roomFor, withArena } from '@cholla/ordering/internal'
import { allocateIndices, columnIndices, compressOwned, inversePermutation } from '@cholla/sparse/internal'
import { stepsOn } from '../compiled.ts'
import { buildStructure, type Structure, withSharedArrays } from './structure.ts'
import { NONE } from './tree.ts'

/** Positions in A, each with its mirror image. */
interface Edges {
  readonly row: readonly number[]
  readonly col: readonly number[]
}

/** The neighbours of each unknown, and its place in the order of elimination and in the public permutation. */
interface Lookup {
  readonly graph: Graph
  readonly pivotOf: Int32Array
  readonly shownAt: Int32Array
}

const completed = new WeakMap<Structure, Structure>()
const lookups = new WeakMap<Structure, Lookup>()

/** The columns of a canonical lower triangle that store no diagonal entry. */
export function missingDiagonal({ colPtr, rowIndex }: Pattern): number[] {
  const missing: number[] = []
  for (let j = 0; j + 1 < colPtr.length; j++)
    if (colPtr[j] === colPtr[j + 1] || rowIndex[colPtr[j]] !== j) missing.push(j)
  return missing
}

/** The same fronts, with a place for every diagonal entry of A. */
export function withWholeDiagonal(structure: Structure): Structure {
  const missing = missingDiagonal(structure.pattern)
  if (missing.length === 0) return structure
  if (!completed.has(structure)) {
    const pattern = withEdges(structure.pattern, { row: missing, col: missing })
    const arena = new Arena()
    const assembly = stepsOn(arena).assemblyOf(pattern, inversePermutation(structure.order), structure.fronts, arena)
    completed.set(structure, { ...structure, pattern, assembly: withSharedArrays(assembly) })
  }
  return completed.get(structure) as Structure
}

/** The structure of another pattern under the same public permutation. */
export function restructured({ permutation }: Structure, pattern: Pattern): Structure {
  const pivots = { permutation: permutation.slice(), isFixed: true }
  return withArena(roomFor(pattern), (arena) => buildStructure(pattern, graphOf(pattern, arena), pivots, arena))
}

/**
 * The structure that can hold the factor of A ± X Xᴴ: the same one, if it can. A column of X fills no more than the
 * star from its first pivot to its other rows does.
 */
export function grownFor(structure: Structure, x: SparseMatrix): Structure {
  const lookup = lookups.get(structure) ?? lookupOf(structure)
  lookups.set(structure, lookup)
  const { shownAt } = lookup
  const stars = { row: [] as number[], col: [] as number[] }
  for (let j = 0; j < x.cols; j++) {
    const rows = x.rowIndex.subarray(x.colPtr[j], x.colPtr[j + 1])
    const first = rows.reduce((best, i) => (shownAt[i] < shownAt[best] ? i : best), rows[0])
    for (const i of rows) {
      if (isInFactor(structure, lookup, i, first)) continue
      stars.row.push(i)
      stars.col.push(first)
    }
  }
  return stars.row.length === 0 ? structure : restructured(structure, withEdges(structure.pattern, stars))
}

function lookupOf(structure: Structure): Lookup {
  const [pivotOf, shownAt] = [structure.order, structure.permutation].map(inversePermutation)
  return { graph: graphOf(structure.pattern), pivotOf, shownAt }
}

/** Row i of L is the union of the paths from the entries of row i of A up to i. Both indices are those of A. */
function isInFactor({ parent }: Structure, { graph, pivotOf }: Lookup, row: number, col: number): boolean {
  if (row === col) return true
  const target = pivotOf[col]
  if (pivotOf[row] < target) return false
  return graph.neighbours.subarray(graph.start[row], graph.start[row + 1]).some((neighbour) => {
    let j = pivotOf[neighbour]
    while (j !== NONE && j < target) j = parent[j]
    return j === target
  })
}

function withEdges(pattern: Pattern, edges: Edges): Pattern {
  const n = pattern.colPtr.length - 1
  const old = pattern.rowIndex.length
  const [row, col] = [allocateIndices(old + edges.row.length), allocateIndices(old + edges.row.length)]
  row.set(pattern.rowIndex)
  col.set(columnIndices({ cols: n, colPtr: pattern.colPtr }))
  edges.row.forEach((i, k) => {
    row[old + k] = Math.max(i, edges.col[k])
    col[old + k] = Math.min(i, edges.col[k])
  })
  const values = new Float64Array(row.length)
  const { colPtr, rowIndex } = compressOwned({
    dtype: 'float64',
    rows: n,
    cols: n,
    row,
    col,
    values,
    symmetry: 'general',
  })
  return { colPtr, rowIndex }
}
