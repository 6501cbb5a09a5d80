/**
 * The fronts of R for a given order of the columns. R fits in the Cholesky factor of AᴴA, where each row of A is a
 * clique. A star from the row's leftmost column has the same factor (Gilbert, Li, Ng and Peyton), and is no larger than A.
 */
import type { SparseMatrix } from '@cholla/core'
import { sharedCopy } from '@cholla/ordering/internal'
import { allocateIndices, bucketStarts, csc, inversePermutation, type Pattern } from '@cholla/sparse/internal'
import { analyzeLower, type Fronts, structureOf } from '@cholla/symbolic/internal'

/** The rows of A, sorted by their leftmost column in the order of elimination. Empty ones come last. */
export interface SortedRows {
  /** The rows whose leftmost column is j are `firstRow[j]` to `firstRow[j + 1] - 1`. */
  readonly firstRow: Int32Array
  /** The index of each in A. */
  readonly original: Int32Array
  /** The entries of a row are `firstEntry[row]` to `firstEntry[row + 1] - 1`. */
  readonly firstEntry: Int32Array
  /** For each entry, its column in the front that takes its row, and its index among the entries of A. */
  readonly position: Int32Array
  readonly source: Int32Array
}

export interface QrAnalysis {
  /** The order that was asked for. */
  readonly permutation: Int32Array
  /** The order of elimination. It differs only between fronts that do not meet, so it has the same R. */
  readonly order: Int32Array
  readonly fronts: Fronts
  readonly rows: SortedRows
  /** The operations of a Cholesky factorization of AᴴA, by which orderings are compared. */
  readonly flops: number
}

export function analyzeColumns(a: Pattern, permutation: Int32Array): QrAnalysis {
  const structure = structureOf(analyzeLower(starsOf(a, permutation), { ordering: 'natural', threads: 1 }))
  const { fronts, flops } = structure
  const order = keepOrderWithinFronts(fronts, structure.order).map((k) => permutation[k])
  const rows = sortRows(a, order)
  findPositions(fronts, rows)
  return { permutation, order, fronts, rows, flops }
}

/** A lower triangle for the routines that read only where its entries are. `visit` names them by ascending row, twice. */
export function lowerPatternOf(n: number, visit: (add: (row: number, col: number) => void) => void): SparseMatrix {
  const lastRow = allocateIndices(n)
  const visitDistinct = (take: (row: number, col: number) => void): void => {
    lastRow.fill(-1)
    visit((row, col) => {
      if (lastRow[col] !== row) take(row, col)
      lastRow[col] = row
    })
  }
  const colPtr = allocateIndices(n + 1)
  visitDistinct((_, col) => colPtr[col + 1]++)
  for (let j = 0; j < n; j++) colPtr[j + 1] += colPtr[j]
  const [rowIndex, next] = [allocateIndices(colPtr[n]), colPtr.slice()]
  visitDistinct((row, col) => {
    rowIndex[next[col]++] = row
  })
  return csc('float32', { rows: n, cols: n, colPtr, rowIndex }, new Float32Array(colPtr[n]), 'symmetric')
}

/** For each row, the place in `order` of its first column, or the number of columns if it has none. */
function leftmostColumns({ rows, cols, colPtr, rowIndex }: Pattern, order: Int32Array): Int32Array {
  const leftmost = allocateIndices(rows).fill(cols)
  for (let k = cols - 1; k >= 0; k--) {
    for (let p = colPtr[order[k]], end = colPtr[order[k] + 1]; p < end; p++) leftmost[rowIndex[p]] = k
  }
  return leftmost
}

function starsOf(a: Pattern, order: Int32Array): SparseMatrix {
  const { cols, colPtr, rowIndex } = a
  const leftmost = leftmostColumns(a, order)
  return lowerPatternOf(cols, (add) => {
    for (let k = 0; k < cols; k++) {
      for (let p = colPtr[order[k]], end = colPtr[order[k] + 1]; p < end; p++) add(k, leftmost[rowIndex[p]])
    }
  })
}

/** Sorts the pivots of each front, so that R is triangular in the order asked for too. It renumbers the boundaries. */
function keepOrderWithinFronts({ count, firstColumn, boundaryPtr, boundary }: Fronts, order: Int32Array): Int32Array {
  const sorted = order.slice()
  for (let f = 0; f < count; f++) sortRange(sorted, firstColumn[f], firstColumn[f + 1])
  const placeOf = inversePermutation(sorted)
  for (let at = 0; at < boundary.length; at++) boundary[at] = placeOf[order[boundary[at]]]
  for (let f = 0; f < count; f++) sortRange(boundary, boundaryPtr[f], boundaryPtr[f + 1])
  return sorted
}

/** Most ranges are sorted already. */
function sortRange(list: Int32Array, first: number, end: number): void {
  let at = first + 1
  while (at < end && list[at - 1] < list[at]) at++
  if (at < end) list.subarray(first, end).sort()
}

/** Until `findPositions`, `position` holds the place of each entry's column in `order`. */
function sortRows(a: Pattern, order: Int32Array): SortedRows {
  const { rows, cols, colPtr, rowIndex } = a
  const leftmost = leftmostColumns(a, order)
  const firstRow = bucketStarts(leftmost, cols + 1)
  const nextRow = firstRow.slice()
  const placeOf = leftmost.map((column) => nextRow[column]++)
  const placeOfEntry = rowIndex.subarray(0, colPtr[cols]).map((i) => placeOf[i])
  const firstEntry = bucketStarts(placeOfEntry, rows)
  const [position, source, next] = [allocateIndices(colPtr[cols]), allocateIndices(colPtr[cols]), firstEntry.slice()]
  for (let k = 0; k < cols; k++) {
    for (let p = colPtr[order[k]], end = colPtr[order[k] + 1]; p < end; p++) {
      position[next[placeOfEntry[p]]] = k
      source[next[placeOfEntry[p]]++] = p
    }
  }
  return {
    firstRow: sharedCopy(firstRow),
    original: sharedCopy(inversePermutation(placeOf)),
    firstEntry: sharedCopy(firstEntry),
    position: sharedCopy(position),
    source: sharedCopy(source),
  }
}

/** For each front, finds where the columns of its rows of A and of its children's boundaries lie among its own. */
function findPositions(fronts: Fronts, { firstRow, firstEntry, position }: SortedRows): void {
  const { count, firstColumn, childPtr, children, boundaryPtr, boundary, positionInParent } = fronts
  const positionOf = allocateIndices(firstColumn[count])
  for (let f = 0; f < count; f++) {
    const [first, end] = [firstColumn[f], firstColumn[f + 1]]
    let cols = 0
    for (let j = first; j < end; j++) positionOf[j] = cols++
    for (let at = boundaryPtr[f]; at < boundaryPtr[f + 1]; at++) positionOf[boundary[at]] = cols++
    for (let at = firstEntry[firstRow[first]]; at < firstEntry[firstRow[end]]; at++)
      position[at] = positionOf[position[at]]
    for (let k = childPtr[f]; k < childPtr[f + 1]; k++) {
      for (let at = boundaryPtr[children[k]]; at < boundaryPtr[children[k] + 1]; at++)
        positionInParent[at] = positionOf[boundary[at]]
    }
  }
}
