/** Builds the fronts of a multifrontal factorization, and the maps that say where each number is added. */
import { checkIndexable, type Graph, type Pattern, runningSum, type Workspace } from '@cholla/ordering/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import type { Assembly, Fronts } from './fronts.ts'
import { type EliminationTree, NONE } from './tree.ts'

/** The columns of L in their final order, grouped into the ranges that start at `firstColumn`. */
export interface GroupedColumns extends EliminationTree {
  readonly counts: Int32Array
  readonly firstColumn: Int32Array
}

/** `graph` is the graph of the lower triangle `pattern`. */
export function assemblyTree(
  pattern: Pattern,
  graph: Graph,
  columns: GroupedColumns,
  workspace: Workspace,
): { fronts: Fronts; assembly: Assembly } {
  const frontOf = frontOfColumns(columns.firstColumn, workspace.take(graph.n))
  const fronts = emptyFronts(columns, frontOf)
  fillBoundaries(fronts, graph, columns, frontOf, workspace)
  workspace.give(frontOf)
  const assembly = permutedEntries(pattern, columns.pivotOf)
  findPositions(fronts, assembly, workspace.take(graph.n))
  return { fronts, assembly }
}

function frontOfColumns(firstColumn: Int32Array, frontOf: Int32Array): Int32Array {
  for (let f = 0; f < firstColumn.length - 1; f++) {
    for (let j = firstColumn[f]; j < firstColumn[f + 1]; j++) frontOf[j] = f
  }
  return frontOf
}

/** The tree of the fronts, with room for their boundaries. The last column of a front gives its parent and its size. */
function emptyFronts(columns: GroupedColumns, frontOf: Int32Array): Fronts {
  const count = columns.firstColumn.length - 1
  const firstColumn = sharedArray(Int32Array, count + 1)
  firstColumn.set(columns.firstColumn)
  const parent = sharedArray(Int32Array, count)
  const boundaryPtr = sharedArray(Int32Array, count + 1)
  for (let f = 0; f < count; f++) {
    const last = firstColumn[f + 1] - 1
    parent[f] = columns.parent[last] === NONE ? NONE : frontOf[columns.parent[last]]
    boundaryPtr[f + 1] = columns.counts[last] - 1
  }
  const total = runningSum(boundaryPtr)
  checkIndexable('The rows of the factor under this ordering', total)
  const { childPtr, children } = childLists(parent)
  const boundary = sharedArray(Int32Array, total)
  const positionInParent = sharedArray(Int32Array, total)
  return { count, firstColumn, parent, childPtr, children, boundaryPtr, boundary, positionInParent }
}

function childLists(parent: Int32Array): Pick<Fronts, 'childPtr' | 'children'> {
  const childPtr = sharedArray(Int32Array, parent.length + 1)
  for (let f = 0; f < parent.length; f++) if (parent[f] !== NONE) childPtr[parent[f]]++
  const children = sharedArray(Int32Array, runningSum(childPtr))
  for (let f = parent.length - 1; f >= 0; f--) if (parent[f] !== NONE) children[--childPtr[parent[f]]] = f
  return { childPtr, children }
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
  workspace: Workspace,
): void {
  const lastRow = workspace.take(count).fill(NONE)
  const cursor = workspace.take(count + 1)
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
  workspace.give(lastRow, cursor)
}

/** The lower triangle after permutation. Until `findPositions`, `position` holds the row of each entry. */
function permutedEntries({ colPtr, rowIndex }: Pattern, pivotOf: Int32Array): Assembly {
  const cursor = permutedColumnCounts({ colPtr, rowIndex }, pivotOf)
  const total = runningSum(cursor)
  const position = sharedArray(Int32Array, total)
  const source = sharedArray(Int32Array, total)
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

function permutedColumnCounts({ colPtr, rowIndex }: Pattern, pivotOf: Int32Array): Int32Array {
  const counts = sharedArray(Int32Array, pivotOf.length + 1)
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
