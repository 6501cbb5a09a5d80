/** The largest tile. A product of two such tiles takes about twenty times as long as staging and packing them. */
export const TILE_SIZE = 256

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
  const leading = startsOf(0, pivots)
  return { bounds: [...leading, ...startsOf(pivots, rows), rows], pivotTiles: leading.length }
}

/** The starts of as few tiles as cover a range, of nearly equal sizes. */
function startsOf(first: number, end: number): number[] {
  const units = Math.ceil((end - first) / ALIGNMENT)
  const count = Math.ceil((end - first) / TILE_SIZE)
  return Array.from({ length: count }, (_, t) => first + ALIGNMENT * Math.floor((t * units) / count))
}

export function tileSize({ bounds }: Tiling, t: number): number {
  return bounds[t + 1] - bounds[t]
}
