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

/** Columns of a lower triangle, from their diagonal down. */
export interface BlockColumn {
  /** Where its first entry is on that diagonal. */
  readonly first: number
  readonly matrix: DenseMatrix
}

/** Block column t of the large front f. */
export function blockColumn({ dtype, layout, data }: Storage, f: number, tiling: Tiling, t: number): DenseMatrix {
  const { bounds, pivotTiles } = tiling
  const offset =
    t < pivotTiles
      ? layout.panelAt[f] + blockColumnEntries(tiling, 0, t)
      : layout.updateAt[f] + blockColumnEntries(tiling, pivotTiles, t)
  return view(dtype, bounds[bounds.length - 1] - bounds[t], tileSize(tiling, t), data, offset)
}

/** The columns of L that front f holds. */
export function panelsOf({ dtype, fronts, layout, data, inverse }: Panels, f: number): BlockColumn[] {
  const rows = rowCount(fronts, f)
  const whole = view(dtype, rows, pivotCount(fronts, f), data, layout.panelAt[f])
  if (!isLarge(fronts, f)) return [{ first: 0, matrix: whole }]
  const tiling = frontTiling(fronts, f)
  return tiling.bounds.slice(0, tiling.pivotTiles).map((first, t) => {
    const shape = [rows - first, tileSize(tiling, t)] as const
    const offset = whole.offset + blockColumnEntries(tiling, 0, t)
    return { first, matrix: inverse ? block(whole, first, first, ...shape) : view(dtype, ...shape, data, offset) }
  })
}

/** The update matrix that front f has stored for a parent in another unit. */
export function storedUpdateOf(storage: Storage, f: number): BlockColumn[] {
  const { dtype, fronts, layout, data } = storage
  const order = boundaryCount(fronts, f)
  if (!isLarge(fronts, f)) return [{ first: 0, matrix: view(dtype, order, order, data, layout.updateAt[f]) }]
  const tiling = frontTiling(fronts, f)
  const { bounds, pivotTiles } = tiling
  return bounds.slice(pivotTiles, -1).map((start, k) => ({
    first: start - bounds[pivotTiles],
    matrix: blockColumn(storage, f, tiling, pivotTiles + k),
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
