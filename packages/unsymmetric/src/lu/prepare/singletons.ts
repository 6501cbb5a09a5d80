/**
 * A row or column with one entry left gives a pivot that changes no other entry. Taking these while there are any
 * leaves the kernel of the matrix, which is empty if it is a permuted triangle.
 */
import type { SparseMatrix } from '@cholla/core'
import { allocate, view, widthOf } from '@cholla/core/internal'
import { divideColumn } from '@cholla/dense/internal'
import { allocateIndices, bucketStarts, transposeStored } from '@cholla/sparse/internal'
import { emptyLine, tooMuchGrowth, zeroPivot } from '../errors.ts'
import { append, closePivot, type Lines, type Triangles } from '../triangles/triangles.ts'

/** The pivots, in order. */
export interface Singletons {
  readonly rows: Int32Array
  readonly columns: Int32Array
}

export const NO_SINGLETONS: Singletons = {
  rows: /* @__PURE__ */ new Int32Array(0),
  columns: /* @__PURE__ */ new Int32Array(0),
}

/** The rows or the columns of a matrix. */
interface Side {
  readonly name: 'row' | 'column'
  readonly lines: SparseMatrix
  /** The entries left in each, or −1 once it is taken. */
  readonly counts: Int32Array
  readonly taken: Int32Array
  readonly waiting: number[]
}

/** For a square, general, canonical matrix. Throws `SINGULAR` if a row or column runs out of entries. */
export function findSingletons(a: SparseMatrix): Singletons {
  if (![a.colPtr, bucketStarts(a.rowIndex, a.rows)].some(hasShortLine)) return NO_SINGLETONS
  const [columns, rows] = [sideOf('column', a), sideOf('row', transposeStored(a))]
  let count = 0
  while (columns.waiting.length + rows.waiting.length > 0) {
    const own = columns.waiting.length > 0 ? columns : rows
    const other = own === columns ? rows : columns
    const line = own.waiting.pop() as number
    if (own.counts[line] < 0) continue
    let at = own.lines.colPtr[line]
    while (other.counts[own.lines.rowIndex[at]] < 0) at++
    const crossing = own.lines.rowIndex[at]
    own.taken[count] = line
    other.taken[count++] = crossing
    own.counts[line] = other.counts[crossing] = -1
    for (let p = other.lines.colPtr[crossing]; p < other.lines.colPtr[crossing + 1]; p++) {
      const k = other.lines.rowIndex[p]
      if (own.counts[k] >= 0) recount(own, k, own.counts[k] - 1)
    }
  }
  return { rows: rows.taken.slice(0, count), columns: columns.taken.slice(0, count) }
}

function hasShortLine(starts: Int32Array): boolean {
  for (let k = 1; k < starts.length; k++) if (starts[k] - starts[k - 1] < 2) return true
  return false
}

function sideOf(name: Side['name'], lines: SparseMatrix): Side {
  const side = { name, lines, counts: allocateIndices(lines.cols), taken: allocateIndices(lines.cols), waiting: [] }
  for (let k = 0; k < lines.cols; k++) recount(side, k, lines.colPtr[k + 1] - lines.colPtr[k])
  return side
}

function recount(side: Side, line: number, count: number): void {
  if (count === 0) throw emptyLine(side.name, line)
  side.counts[line] = count
  if (count === 1) side.waiting.push(line)
}

/** Records the singletons of `a`, under the scales of `triangles`, which must have room for all the entries of `a`. */
export function takeSingletons(a: SparseMatrix, { rows, columns }: Singletons, triangles: Triangles): void {
  if (rows.length === 0) return
  const { dtype } = a
  const width = widthOf(dtype)
  const byRows = transposeStored(a)
  const [isRowTaken, isColumnTaken] = [new Uint8Array(a.rows), new Uint8Array(a.rows)]
  const [ids, data, pivot] = [allocateIndices(a.rows), allocate(dtype, a.rows), allocate(dtype, 1)]

  /** Gathers what is left of a line, and sets its entry at `crossing` apart as the pivot. */
  function gather(
    { colPtr, rowIndex, values }: SparseMatrix,
    line: number,
    crossing: number,
    isTaken: Uint8Array,
    scale: Float64Array,
  ): number {
    let count = 0
    for (let p = colPtr[line]; p < colPtr[line + 1]; p++) {
      const k = rowIndex[p]
      if (isTaken[k]) continue
      const [target, to] = k === crossing ? [pivot, 0] : [data, width * count]
      for (let part = 0; part < width; part++) target[to + part] = values[width * p + part] * scale[k]
      if (k !== crossing) ids[count++] = k
    }
    isTaken[crossing] = 1
    return count
  }

  function record(lines: Lines, end: number): void {
    const largest = append(triangles, lines, { data, from: 0, stride: 1, ids, first: 0, end })
    if (!Number.isFinite(largest)) throw tooMuchGrowth(largest, Infinity)
  }

  for (let k = 0; k < rows.length; k++) {
    const below = gather(a, columns[k], rows[k], isRowTaken, triangles.rowScale)
    const im = width === 2 ? pivot[1] : 0
    if (pivot[0] === 0 && im === 0) throw zeroPivot(columns[k])
    if (below > 0) divideColumn(view(dtype, below, 1, data), pivot[0], im)
    record(triangles.lower, below)
    record(triangles.upper, gather(byRows, rows[k], columns[k], isColumnTaken, triangles.columnScale))
    closePivot(triangles, rows[k], columns[k], pivot, 0)
  }
}
