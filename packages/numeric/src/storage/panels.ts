/** Views of the panels of L, in their one array or on disk. `@cholla/symbolic` plans where everything goes. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'
import { type Tiling, tileSize } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import {
  blockColumnEntries,
  type FrontRows,
  frontTiling,
  isLarge,
  type Layout,
  pivotCount,
  rowCount,
} from '@cholla/symbolic/internal'
import { type DiskFile, type ReadBuffer, THREAD_BUFFER } from '../disk/file.ts'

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

/** A block of a front, or of an update matrix, and where its first entry lies there. */
export interface Piece {
  readonly row: number
  readonly col: number
  readonly matrix: DenseMatrix
}

/** Columns of L: a square on the diagonal, and then the pieces below it. */
export type BlockColumn = readonly Piece[]

/** The addresses of panels that are rectangles and lie side by side, and then their end. */
export function rectanglesAt(fronts: FrontRows): Float64Array {
  const panelAt = sharedArray(Float64Array, fronts.count + 1)
  for (let f = 0; f < fronts.count; f++) panelAt[f + 1] = panelAt[f] + rowCount(fronts, f) * pivotCount(fronts, f)
  return panelAt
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
