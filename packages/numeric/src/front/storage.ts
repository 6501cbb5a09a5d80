/** A factor while it is being computed: the tiles of its large fronts, and the update matrices that wait for a parent. */
import type { DenseMatrix } from '@cholla/core'
import { view, widthOf } from '@cholla/core/internal'
import { type Tiling, tileSize } from '@cholla/dense/internal'
import {
  blockColumnEntries,
  boundaryCount,
  type Fronts,
  frontTiling,
  isLarge,
  type Layout,
  pivotCount,
} from '@cholla/symbolic/internal'
import { type DiskFile, THREAD_BUFFER } from '../disk/file.ts'
import type { Panels, Piece } from '../storage/panels.ts'

export interface Storage extends Panels {
  readonly fronts: Fronts
  readonly layout: Layout
  /** Out of core: the file of the update matrices that do not wait in the array, and the place of each, or −1. */
  readonly spill?: { readonly file: DiskFile; readonly at: Float64Array }
}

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

type Extent = Readonly<Record<'top' | 'bottom' | 'left' | 'right', number>>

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
