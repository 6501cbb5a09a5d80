/** Views of the one array that holds a factor. `@cholla/symbolic` plans where everything goes. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { block, view } from '@cholla/core/internal'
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

/** A finished factor, as the solves read it. It is a plain object, so that it can be posted to a worker. */
export interface Panels {
  readonly dtype: DType
  readonly fronts: FrontRows
  readonly layout: Pick<Layout, 'panelAt'>
  /** Entries of `dtype`, or of the same kind in single precision, which a solve widens as it reads them. */
  readonly data: Values
  /** Present for LDLᵀ, where every panel is a rectangle, whatever its size. */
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
      ? layout.panelAt[f] + blockColumnEntries(tiling, 0, col)
      : layout.updateAt[f] + blockColumnEntries(tiling, pivotTiles, col)
  const cols = tileSize(tiling, col)
  return view(dtype, tileSize(tiling, row), cols, data, column + (bounds[row] - bounds[col]) * cols)
}

/** The columns of L that front f holds, unless it is a large front of a Cholesky factor. */
export function panelOf({ dtype, fronts, layout, data }: Panels, f: number): DenseMatrix {
  return view(dtype, rowCount(fronts, f), pivotCount(fronts, f), data, layout.panelAt[f])
}

/** Columns `col` to `end` − 1 of a panel. */
export function columnsOf(panel: DenseMatrix, col: number, end: number): BlockColumn {
  const diagonal = { row: col, col, matrix: block(panel, col, col, end - col, end - col) }
  if (end === panel.rows) return [diagonal]
  return [diagonal, { row: end, col, matrix: block(panel, end, col, panel.rows - end, end - col) }]
}

/** The columns of L that any front holds. */
export function blockColumnsOf(panels: Panels, f: number): BlockColumn[] {
  const { dtype, fronts, layout, data, inverse } = panels
  if (!isLarge(fronts, f)) return [columnsOf(panelOf(panels, f), 0, pivotCount(fronts, f))]
  const tiling = frontTiling(fronts, f)
  const { bounds, pivotTiles } = tiling
  return bounds.slice(0, pivotTiles).map((col, t) => {
    if (inverse) return columnsOf(panelOf(panels, f), col, bounds[t + 1])
    const [offset, cols] = [layout.panelAt[f] + blockColumnEntries(tiling, 0, t), tileSize(tiling, t)]
    return bounds.slice(t, -1).map((row, k) => ({
      row,
      col,
      matrix: view(dtype, tileSize(tiling, t + k), cols, data, offset + (row - col) * cols),
    }))
  })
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
