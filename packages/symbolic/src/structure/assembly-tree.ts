/** Builds the fronts of a multifrontal factorization, and the maps that say where each number is added. */
import { type Arena, type Graph, type Pattern, type Real, runningSum } from '@cholla/ordering/internal'
import type { Assembly, Fronts } from './fronts.ts'
import type { GroupedColumns } from './grouping.ts'
import { type EliminationTree, NONE } from './tree.ts'

/** The rows in the boundaries of all fronts. The last column of a front has one more than its boundary. */
export function boundaryEntries({ counts, firstColumn }: GroupedColumns): Real {
  let total: Real = 0
  for (let f = 1; f < firstColumn.length; f++) total += counts[firstColumn[f] - 1] - 1
  return total
}

/** The fronts, whose `positionInParent` is left to `assemblyOf`. */
export function frontsOf(graph: Graph, columns: GroupedColumns, arena: Arena): Fronts {
  const frontOf = frontOfColumns(columns.firstColumn, arena.take(graph.n))
  const fronts = emptyFronts(columns, frontOf, arena)
  const height = arena.used
  fillBoundaries(fronts, graph, columns.tree, frontOf, arena)
  arena.used = height
  return fronts
}

/** `pattern` is a lower triangle, whose vertex v is pivot `pivotOf[v]`. */
export function assemblyOf(pattern: Pattern, pivotOf: Int32Array, fronts: Fronts, arena: Arena): Assembly {
  const assembly = permutedEntries(pattern, pivotOf, arena)
  findPositions(fronts, assembly, arena.take(pivotOf.length))
  return assembly
}

function frontOfColumns(firstColumn: Int32Array, frontOf: Int32Array): Int32Array {
  for (let f = 0; f < firstColumn.length - 1; f++) {
    for (let j = firstColumn[f]; j < firstColumn[f + 1]; j++) frontOf[j] = f
  }
  return frontOf
}

/** The tree of the fronts, with room for their boundaries. The last column of a front gives its parent and its size. */
function emptyFronts({ tree, counts, firstColumn }: GroupedColumns, frontOf: Int32Array, arena: Arena): Fronts {
  const count = firstColumn.length - 1
  const parent = arena.take(count)
  const boundaryPtr = arena.take(count + 1)
  boundaryPtr[0] = 0
  for (let f = 0; f < count; f++) {
    const last = firstColumn[f + 1] - 1
    parent[f] = tree.parent[last] === NONE ? NONE : frontOf[tree.parent[last]]
    boundaryPtr[f + 1] = boundaryPtr[f] + counts[last] - 1
  }
  const childPtr = arena.take(count + 1).fill(0)
  const children = listChildren(parent, childPtr, arena)
  const boundary = arena.take(boundaryPtr[count])
  const positionInParent = arena.take(boundaryPtr[count])
  return { count, firstColumn, boundaryPtr, boundary, parent, childPtr, children, positionInParent }
}

/** Also fills `childPtr`, which starts as zeros. */
function listChildren(parent: Int32Array, childPtr: Int32Array, arena: Arena): Int32Array {
  for (let f = 0; f < parent.length; f++) if (parent[f] !== NONE) childPtr[parent[f]]++
  const children = arena.take(runningSum(childPtr) | 0)
  for (let f = parent.length - 1; f >= 0; f--) if (parent[f] !== NONE) children[--childPtr[parent[f]]] = f
  return children
}

/**
 * Row i is in the boundary of the fronts on the paths from its entries in A up to its own front. Taking the rows in
 * order leaves every boundary ascending without a sort.
 */
function fillBoundaries(
  { count, parent, boundaryPtr, boundary }: Fronts,
  { n, start, neighbours }: Graph,
  { order, pivotOf }: EliminationTree,
  frontOf: Int32Array,
  arena: Arena,
): void {
  const lastRow = arena.take(count).fill(NONE)
  const cursor = arena.take(count + 1)
  cursor.set(boundaryPtr)
  for (let i = 0; i < n; i++) {
    lastRow[frontOf[i]] = i
    for (let at = start[order[i]], end = start[order[i] + 1]; at < end; at++) {
      const j = pivotOf[neighbours[at]]
      if (j > i) continue
      for (let f = frontOf[j]; lastRow[f] !== i; f = parent[f]) {
        lastRow[f] = i
        boundary[cursor[f]++] = i
      }
    }
  }
}

/** The lower triangle after permutation. Until `findPositions`, `position` holds the row of each entry. */
function permutedEntries(pattern: Pattern, pivotOf: Int32Array, arena: Arena): Assembly {
  const { colPtr, rowIndex } = pattern
  const cursor = permutedColumnCounts(pattern, pivotOf, arena)
  const total = runningSum(cursor) | 0
  const position = arena.take(total)
  const source = arena.take(total)
  for (let column = 0; column < pivotOf.length; column++) {
    const j = pivotOf[column]
    for (let at = colPtr[column], end = colPtr[column + 1]; at < end; at++) {
      const i = pivotOf[rowIndex[at]]
      const to = --cursor[Math.min(i, j)]
      position[to] = Math.max(i, j)
      source[to] = i < j ? ~at : at
    }
  }
  return { colPtr: cursor, position, source }
}

function permutedColumnCounts({ colPtr, rowIndex }: Pattern, pivotOf: Int32Array, arena: Arena): Int32Array {
  const counts = arena.take(pivotOf.length + 1).fill(0)
  for (let column = 0; column < pivotOf.length; column++) {
    const j = pivotOf[column]
    for (let at = colPtr[column], end = colPtr[column + 1]; at < end; at++) counts[Math.min(pivotOf[rowIndex[at]], j)]++
  }
  return counts
}

/** For each front, finds where the rows of its entries of A and of its children's boundaries lie among its own. */
function findPositions(fronts: Fronts, { colPtr, position }: Assembly, positionOf: Int32Array): void {
  const { count, firstColumn, childPtr, children, boundaryPtr, boundary, positionInParent } = fronts
  for (let f = 0; f < count; f++) {
    const first = firstColumn[f]
    const end = firstColumn[f + 1]
    let rows = 0
    for (let j = first; j < end; j++) positionOf[j] = rows++
    for (let at = boundaryPtr[f], last = boundaryPtr[f + 1]; at < last; at++) positionOf[boundary[at]] = rows++
    for (let at = colPtr[first], last = colPtr[end]; at < last; at++) position[at] = positionOf[position[at]]
    for (let k = childPtr[f]; k < childPtr[f + 1]; k++) {
      for (let at = boundaryPtr[children[k]], last = boundaryPtr[children[k] + 1]; at < last; at++) {
        positionInParent[at] = positionOf[boundary[at]]
      }
    }
  }
}
