import { LEAF_SIZE } from '@cholla/kernels'

/**
 * Staging and packing cost about 15% of a product of tiles of 256, and 10% at the largest size that kernels take.
 * That size leaves too few tiles for the threads until a matrix has about five of them along a side.
 */
const SMALL_TILE = 256
const ROWS_FOR_LARGE_TILES = 5 * LEAF_SIZE

/** Tile edges fall on multiples of this from the first row or the first non-pivot row, to keep register tiles whole. */
const ALIGNMENT = 8

/**
 * Tile t spans rows and columns `bounds[t]` to `bounds[t + 1] - 1`. The first `pivotTiles` are factored, and the rest
 * receive the Schur complement. A tiling depends on the sizes alone, never on the threads.
 */
export interface Tiling {
  readonly bounds: readonly number[]
  readonly pivotTiles: number
}

export function tilingOf(rows: number, pivots: number): Tiling {
  const size = rows < ROWS_FOR_LARGE_TILES ? SMALL_TILE : LEAF_SIZE
  const leading = evenBounds(0, pivots, size)
  return { bounds: [...leading, ...evenBounds(pivots, rows, size), rows], pivotTiles: leading.length }
}

/** The starts of as few tiles as cover a range, of nearly equal sizes up to `size`, a multiple of 8. */
export function evenBounds(first: number, end: number, size: number): number[] {
  const units = Math.ceil((end - first) / ALIGNMENT)
  const count = Math.ceil((end - first) / size)
  return Array.from({ length: count }, (_, t) => first + ALIGNMENT * Math.floor((t * units) / count))
}

export function tileSize({ bounds }: Tiling, t: number): number {
  return bounds[t + 1] - bounds[t]
}
