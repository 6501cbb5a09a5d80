/**
 * How a front is stored. A small one, which a single kernel call can take, is a rectangular panel of L and a square
 * update matrix. A large one is tiled, and both parts are block columns that each start at their diagonal tile. Each tile
 * is contiguous, which makes a copy of it three times as fast.
 */
import { type Tiling, tileSize, tilingOf } from '@cholla/dense/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import type { FrontRows } from '../structure/fronts.ts'

export function pivotCount({ firstColumn }: FrontRows, f: number): number {
  return firstColumn[f + 1] - firstColumn[f]
}

export function boundaryCount({ boundaryPtr }: FrontRows, f: number): number {
  return boundaryPtr[f + 1] - boundaryPtr[f]
}

export function rowCount(fronts: FrontRows, f: number): number {
  return pivotCount(fronts, f) + boundaryCount(fronts, f)
}

export function isLarge(fronts: FrontRows, f: number): boolean {
  return rowCount(fronts, f) > LEAF_SIZE
}

export function frontTiling(fronts: FrontRows, f: number): Tiling {
  return tilingOf(rowCount(fronts, f), pivotCount(fronts, f))
}

/** The entries in block columns `from` to `to` − 1. */
export function blockColumnEntries(tiling: Tiling, from: number, to: number = tiling.bounds.length - 1): number {
  const { bounds } = tiling
  let entries = 0
  for (let t = from; t < to; t++) entries += tileSize(tiling, t) * (bounds[bounds.length - 1] - bounds[t])
  return entries
}

export function panelEntries(fronts: FrontRows, f: number): number {
  if (!isLarge(fronts, f)) return rowCount(fronts, f) * pivotCount(fronts, f)
  const tiling = frontTiling(fronts, f)
  return blockColumnEntries(tiling, 0, tiling.pivotTiles)
}

/** Rounded up to even, so that update matrices of `float32` start on whole words and copy fast. */
export function updateEntries(fronts: FrontRows, f: number): number {
  const tiling = isLarge(fronts, f) ? frontTiling(fronts, f) : undefined
  const entries = tiling ? blockColumnEntries(tiling, tiling.pivotTiles) : boundaryCount(fronts, f) ** 2
  return entries + (entries % 2)
}
