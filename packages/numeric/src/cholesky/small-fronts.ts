/** A run of small fronts, factored in the scratch. Only panels of L and updates for other units leave it. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyNumbers, firstAtLeast, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT } from '@cholla/kernels/internal'
import { boundaryCount, PANEL_BATCH, pivotCount } from '@cholla/symbolic/internal'
import { type Originals, placeOriginals } from '../front/assemble.ts'
import { addStoredUpdate } from '../front/extend-add.ts'
import type { Storage } from '../storage.ts'

export class SmallFronts {
  /** The fronts of the current run are `start` to `end` − 1. */
  private start = 0
  private end = 0

  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Storage,
    private readonly originals: Originals,
  ) {}

  /** Gives the column whose pivot failed, or −1. */
  factorRun(start: number, end: number): number {
    const { scratch } = this.kernels
    const { dtype, layout, data } = this.storage
    const { panelAt } = layout
    const width = widthOf(dtype)
    this.start = start
    this.end = end
    // Panels lie side by side, so a batch of them is cleared at once and stored at once.
    for (let f = start; f < end; ) {
      const batchEnd = firstAtLeast(panelAt, f + 1, end, panelAt[f] + PANEL_BATCH)
      const home = panelAt[f]
      const entries = panelAt[batchEnd] - home
      const alignment = home % 2
      scratch.fill(0, 0, width * (alignment + entries))
      for (; f < batchEnd; f++) {
        const failed = this.factorFront(f, (alignment + panelAt[f] - home) | 0)
        if (failed >= 0) return this.storage.fronts.firstColumn[f] + failed
      }
      copyNumbers(scratch, width * alignment, data, width * home, width * entries)
    }
    return -1
  }

  private factorFront(f: number, panelOffset: number): number {
    const { kernels } = this
    const { dtype, fronts, layout, data } = this.storage
    const pivots = pivotCount(fronts, f)
    const below = boundaryCount(fronts, f)
    const panel = view(dtype, pivots + below, pivots, kernels.scratch, panelOffset)
    placeOriginals(this.originals, fronts.firstColumn[f], 0, panel)
    this.addChildren(f, panel, 0)

    const l11 = block(panel, 0, 0, pivots, pivots)
    const failed = kernels.potrf(l11, 'lower')
    if (failed >= 0 || below === 0) return failed
    const l21 = block(panel, pivots, 0, below, pivots)
    kernels.trsm(l11, l21, RIGHT_LOWER_ADJOINT) // L21 = F21 L11⁻ᴴ

    // The product comes first and the children after, which saves clearing the update matrix.
    const update = view(dtype, below, below, kernels.scratch, layout.stackAt[f])
    kernels.herk(-1, l21, 0, update, LOWER_RANK) // U = −L21 L21ᴴ
    this.addChildren(f, update, pivots)
    if (fronts.parent[f] >= this.end) {
      const width = widthOf(dtype)
      copyNumbers(update.data, width * update.offset, data, width * layout.updateAt[f], width * below * below)
    }
    return -1
  }

  /** Adds the children's updates to `target`: the columns of front f from `corner` on, from the diagonal down. */
  private addChildren(f: number, target: DenseMatrix, corner: number): void {
    const { kernels, storage } = this
    const { childPtr, children, boundaryPtr, positionInParent: positions } = storage.fronts
    for (let at = childPtr[f]; at < childPtr[f + 1]; at++) {
      const child = children[at]
      if (child < this.start) {
        addStoredUpdate(kernels, storage, child, target, corner, corner)
        continue
      }
      const first = boundaryPtr[child]
      const order = boundaryPtr[child + 1] - first
      const left = firstAtLeast(positions, first, first + order, corner) - first
      const right = firstAtLeast(positions, first + left, first + order, corner + target.cols) - first
      if (left === right) continue
      const offset = storage.layout.stackAt[child] + left * (order + 1)
      const source = view(storage.dtype, order - left, right - left, kernels.scratch, offset, order)
      kernels.extendAdd(source, target, {
        positions,
        first,
        row: left,
        col: left,
        targetRow: corner,
        targetCol: corner,
      })
    }
  }
}
