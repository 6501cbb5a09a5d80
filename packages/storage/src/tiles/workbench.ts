/**
 * Tiles of any format, in the kernels' scratch. The kernels would copy their operands there anyway, so the format costs
 * nothing more. A tile that is stored by rows stays so, and is handed over as the adjoint of what the scratch holds.
 */
import type { DenseMatrix, StoredMatrix, Triangle } from '@cholla/core'
import { view, widthOf } from '@cholla/core/internal'
import { adjointOf, type Operated, plain } from '@cholla/dense/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { viewLike } from '@cholla/kernels/internal'
import { copyEntries } from '../layout/copy.ts'
import { layoutOf } from '../layout/formats.ts'
import { type Box, boxOf, firstLine, type Layout, linesOfView, type Region, uniformLayout } from '../layout/region.ts'
import type { StoredTiling } from './tiling.ts'

/** Room for the largest tile, with the padding that `viewLike` adds. */
const SLOT_ENTRIES = (LEAF_SIZE + 16) * LEAF_SIZE

export type Slot = 0 | 1 | 2

export class Workbench {
  readonly kernels: KernelSet
  readonly tiling: StoredTiling
  readonly #layout: Layout

  /** The kernels may be of another precision than `a`. */
  constructor(kernels: KernelSet, a: StoredMatrix, tiling: StoredTiling) {
    this.kernels = kernels
    this.tiling = tiling
    this.#layout = layoutOf(a)
  }

  /** Tile (row, col) of the lower triangle. With `whole`, a diagonal tile gets zeros in its other triangle. */
  load(slot: Slot, row: number, col: number, whole = false): Operated {
    const box = this.#box(row, col)
    const [region] = this.#layout.regionsIn(box)
    const matrix = this.#room(slot, box, region)
    const tile = region.byRows ? adjointOf(matrix) : plain(matrix)
    if ((whole && row === col) || box.bottom - 1 - box.left > this.#layout.bandwidth) clear(matrix)
    copyEntries(this.#layout, this.#layoutOfTile(tile, box), box)
    return tile
  }

  /** Zeros, in the shape that `load` gives. */
  blank(slot: Slot, row: number, col: number): Operated {
    const box = this.#box(row, col)
    const [region] = this.#layout.regionsIn(box)
    const matrix = this.#room(slot, box, region)
    clear(matrix)
    return region.byRows ? adjointOf(matrix) : plain(matrix)
  }

  store(tile: Operated, row: number, col: number): void {
    const box = this.#box(row, col)
    copyEntries(this.#layoutOfTile(tile, box), this.#layout, box)
  }

  #box(row: number, col: number): Box {
    const { bounds } = this.tiling
    return boxOf(bounds[row], bounds[row + 1], bounds[col], bounds[col + 1])
  }

  /** A view of the scratch. Entries narrower than a word are copied fast only if aligned as those of `region` are. */
  #room(slot: Slot, { top, bottom, left, right }: Box, region: Region): DenseMatrix {
    const { dtype, scratch } = this.kernels
    const [length, count] = region.byRows ? [right - left, bottom - top] : [bottom - top, right - left]
    if (dtype !== 'float32') return viewLike(view(dtype, length, count, scratch, 0, 0), scratch, slot * SLOT_ENTRIES)
    const origin = region.origin(firstLine(region))
    const stride = region.origin(firstLine(region) + 1) - origin
    const stored = view(dtype, length, count, region.data, origin + (region.byRows ? left : top), stride)
    return viewLike(stored, scratch, slot * SLOT_ENTRIES)
  }

  #layoutOfTile(tile: Operated, { top, left }: Box): Layout {
    const { order, bandwidth } = this.#layout
    return uniformLayout(this.kernels.dtype, order, bandwidth, linesOfView(tile.matrix, heldTriangle(tile), top, left))
  }
}

/** The triangle of its view in which a diagonal tile lies. */
export function heldTriangle({ operation }: Operated): Triangle {
  return operation === 'none' ? 'lower' : 'upper'
}

function clear({ dtype, data, offset, ld, cols }: DenseMatrix): void {
  data.fill(0, widthOf(dtype) * offset, widthOf(dtype) * (offset + ld * cols))
}
