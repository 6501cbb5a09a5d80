/** Tiles that follow the seams of each format, so that bringing one to the kernels transposes nothing. */
import type { StoredMatrix } from '@cholla/core'
import { evenBounds, type Tiling } from '@cholla/dense/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { bandwidthOf, blockStarts, rfpSplit } from '../layout/formats.ts'
import { defaultBlockSize } from '../shape.ts'

/** The tiles at the edge of a band are half zeros. With this many across it, they add about as much as staging does. */
const TILES_ACROSS_BAND = 4

/** Smaller tiles take longer to set up than to multiply. */
const SMALLEST_TILE = 32

export interface StoredTiling extends Tiling {
  /** For each tile row, the first tile column that holds entries. */
  readonly firstColumn: readonly number[]
}

export function tilingFor(a: StoredMatrix): StoredTiling {
  const starts = tileStarts(a)
  const bounds = [...starts, a.rows]
  let col = 0
  const firstColumn = starts.map((top) => {
    while (bounds[col + 1] + bandwidthOf(a) <= top) col++
    return col
  })
  return { bounds, pivotTiles: starts.length, firstColumn }
}

function tileStarts(a: StoredMatrix): number[] {
  const n = a.rows
  const size = defaultBlockSize(n)
  switch (a.format) {
    case 'packed':
      return evenBounds(0, n, size)
    case 'rfp':
      return evenBounds(0, rfpSplit(a), size).concat(evenBounds(rfpSplit(a), n, size))
    case 'hybrid': {
      const step = a.blockSize * Math.max(1, Math.floor(size / a.blockSize))
      return blockStarts(0, n, step).flatMap((start) => evenBounds(start, Math.min(start + step, n), LEAF_SIZE))
    }
    case 'band': {
      const fitting = Math.max(SMALLEST_TILE, 8 * Math.ceil(bandwidthOf(a) / TILES_ACROSS_BAND / 8))
      return evenBounds(0, n, Math.min(size, fitting))
    }
  }
}
