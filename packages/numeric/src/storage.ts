/** Views of the one array that holds a factor. `@cholla/symbolic` plans where everything goes. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'
import { type Tiling, tileSize } from '@cholla/dense/internal'
import {
  blockColumnEntries,
  boundaryCount,
  type FrontRows,
  type Fronts,
  frontTiling,
  isLarge,
  type Layout,
  pivotCount,
  rowCount,
} from '@cholla/symbolic/internal'
import { type DiskFile, type ReadBuffer, THREAD_BUFFER } from './disk/file.ts'

/** A finished factor, as the solves read it. It is a plain object, so that it can be posted to a worker. */
export interface Panels {
  readonly dtype: DType
  readonly fronts: FrontRows
  readonly layout: Pick<Layout, 'panelAt'>
  /** Entries of `dtype`, or of the same kind in single precision, which a solve widens as it reads them. */
  readonly data: Values
  /** Out of core the panels are in this file, and `data` only tells their precision. */
  readonly file?: DiskFile
  /** Whether large fronts are cut into tiles, as for Cholesky. Any other panel is a rectangle. */
  readonly isTiled: boolean
  /** Present for LDLᵀ. */
  readonly inverse?: InversePivots
  /** Panels that delayed pivots have moved lie from this entry on, in the order in which threads came to them. */
  readonly spareStart?: number
}

/** D⁻¹ in double precision: for each pivot, its diagonal entry and the one below. */
export interface InversePivots {
  readonly entries: Float64Array
  readonly hermitian: boolean
}

/** A factor while it is being computed. */
export interface Storage extends Panels {
  readonly fronts: Fronts
  readonly layout: Layout
  /** Out of core: the file of the update matrices that do not wait in the array, and the place of each, or −1. */
  readonly spill?: { readonly file: DiskFile; readonly at: Float64Array }
}

/** A block of a front, or of an update matrix, and where its first entry lies there. */
export interface Piece {
  readonly row: number
  readonly col: number
  readonly matrix: DenseMatrix
}

/** Columns of L: a square on the diagonal, and then the pieces below it. */
export type BlockColumn = readonly Piece[]

/** A tile of the large front f. */
export function tileOf(
  { dtype, layout, data }: Storage,
  f: number,
  tiling: Tiling,
  row: number,
  col: number,
): DenseMatrix {
  const { bounds, pivotTiles } = tiling
  const column =
    col < pivotTiles
      ? layout.workAt[f] + blockColumnEntries(tiling, 0, col)
      : layout.updateAt[f] + blockColumnEntries(tiling, pivotTiles, col)
  const cols = tileSize(tiling, col)
  return view(dtype, tileSize(tiling, row), cols, data, column + (bounds[row] - bounds[col]) * cols)
}

/** Gives a stretch of the panels. From disk it is valid until the next. */
export type Access = (at: number, entries: number) => Pick<DenseMatrix, 'data' | 'offset'>

export function accessOf({ dtype, data, file }: Panels, buffer: ReadBuffer = THREAD_BUFFER): Access {
  if (!file) return (offset) => ({ data, offset })
  const width = widthOf(dtype)
  return (at, entries) => ({ data: buffer.read(file, data, width * at, width * entries), offset: 0 })
}

/** The columns of L that front f holds, unless it is tiled. */
export function panelOf(panels: Panels, f: number, access: Access = accessOf(panels)): DenseMatrix {
  const [rows, cols] = [rowCount(panels.fronts, f), pivotCount(panels.fronts, f)]
  const { data, offset } = access(panels.layout.panelAt[f], rows * cols)
  return view(panels.dtype, rows, cols, data, offset)
}

/** Columns `col` to `end` − 1 of a panel. */
export function columnsOf(panel: DenseMatrix, col: number, end: number): BlockColumn {
  const diagonal = { row: col, col, matrix: block(panel, col, col, end - col, end - col) }
  if (end === panel.rows) return [diagonal]
  return [diagonal, { row: end, col, matrix: block(panel, end, col, panel.rows - end, end - col) }]
}

/** The columns of L that any front holds, from the first (1) or the last (−1). Each is valid until the next. */
export function* blockColumnsOf(
  panels: Panels,
  f: number,
  direction: 1 | -1 = 1,
  access: Access = accessOf(panels),
): Generator<BlockColumn> {
  const { fronts } = panels
  if (!isLarge(fronts, f)) return yield columnsOf(panelOf(panels, f, access), 0, pivotCount(fronts, f))
  const tiling = frontTiling(fronts, f)
  const count = tiling.pivotTiles
  for (let k = 0; k < count; k++) yield blockColumnOf(panels, f, direction > 0 ? k : count - 1 - k, access, tiling)
}

/** Block column t of the large front f. */
export function blockColumnOf(
  panels: Panels,
  f: number,
  t: number,
  access: Access = accessOf(panels),
  tiling: Tiling = frontTiling(panels.fronts, f),
): BlockColumn {
  const { dtype, fronts, layout } = panels
  const { bounds } = tiling
  const [rows, col, cols] = [rowCount(fronts, f), bounds[t], tileSize(tiling, t)]
  if (!panels.isTiled) {
    const { data, offset } = access(layout.panelAt[f] + col * rows, rows * cols)
    return columnsOf(view(dtype, rows, col + cols, data, offset - col * rows), col, col + cols)
  }
  const { data, offset } = access(layout.panelAt[f] + blockColumnEntries(tiling, 0, t), (rows - col) * cols)
  return bounds.slice(t, -1).map((row, k) => ({
    row,
    col,
    matrix: view(dtype, tileSize(tiling, t + k), cols, data, offset + (row - col) * cols),
  }))
}

/** A block of the stored update matrix of front f, where a kernel can read it. */
export function fetchedUpdate({ layout, data, spill }: Storage, f: number, stored: DenseMatrix): DenseMatrix {
  if (!spill || spill.at[f] < 0) return stored
  const { dtype, rows, cols, offset, ld } = stored
  const width = widthOf(dtype)
  const at = spill.at[f] + offset - layout.updateAt[f]
  return view(
    dtype,
    rows,
    cols,
    THREAD_BUFFER.read(spill.file, data, width * at, width * (rows + (cols - 1) * ld)),
    0,
    ld,
  )
}

/** What front f has stored of its update matrix in rows `top` to `bottom` − 1 and columns `left` to `right` − 1, or more. */
export function storedUpdateOf(storage: Storage, f: number, { top, bottom, left, right }: Extent): Piece[] {
  const { dtype, fronts, layout, data } = storage
  const order = boundaryCount(fronts, f)
  if (!isLarge(fronts, f)) return [{ row: 0, col: 0, matrix: view(dtype, order, order, data, layout.updateAt[f]) }]
  const tiling = frontTiling(fronts, f)
  const starts = tiling.bounds.map((bound) => bound - pivotCount(fronts, f))
  const pieces: Piece[] = []
  for (let col = tiling.pivotTiles; starts[col] < right; col++) {
    for (let row = col; starts[col + 1] > left && starts[row] < bottom; row++) {
      if (starts[row + 1] > top)
        pieces.push({ row: starts[row], col: starts[col], matrix: tileOf(storage, f, tiling, row, col) })
    }
  }
  return pieces
}

export type Extent = Readonly<Record<'top' | 'bottom' | 'left' | 'right', number>>

/** Writes the rows of front f, in the order of elimination, to the start of `rows`. */
export function listRows(fronts: FrontRows, f: number, rows: Int32Array): void {
  const { firstColumn, boundaryPtr, boundary } = fronts
  let next = 0
  for (let j = firstColumn[f]; j < firstColumn[f + 1]; j++) rows[next++] = j
  for (let at = boundaryPtr[f]; at < boundaryPtr[f + 1]; at++) rows[next++] = boundary[at]
}

export function longestFront(fronts: FrontRows): number {
  let longest = 0
  for (let f = 0; f < fronts.count; f++) longest = Math.max(longest, rowCount(fronts, f))
  return longest
}
