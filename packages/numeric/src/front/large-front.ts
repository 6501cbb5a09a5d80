import { widthOf } from '@cholla/core/internal'
import type { TiledMatrix } from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import { frontTiling } from '@cholla/symbolic/internal'
import { type Originals, placeOriginals } from './assemble.ts'
import { addStoredUpdate } from './extend-add.ts'
import { type Storage, tileOf } from './storage.ts'

/** Front f for the dense tile tasks. Each tile is assembled by the first task that needs it. */
export function largeFront(
  kernels: KernelSet,
  storage: Storage,
  originals: Originals,
  f: number,
): Required<TiledMatrix> {
  const { firstColumn, childPtr, children } = storage.fronts
  const tiling = frontTiling(storage.fronts, f)
  const { bounds, pivotTiles } = tiling
  return {
    tiling,

    tile: (row, col) => tileOf(storage, f, tiling, row, col),

    assemble(row, col, target): void {
      const width = widthOf(target.dtype)
      target.data.fill(0, width * target.offset, width * (target.offset + target.cols * target.ld))
      if (col < pivotTiles) placeOriginals(originals, firstColumn[f] + bounds[col], bounds[row], target)
      for (let at = childPtr[f]; at < childPtr[f + 1]; at++) {
        addStoredUpdate(kernels, storage, children[at], target, bounds[row], bounds[col])
      }
    },
  }
}
