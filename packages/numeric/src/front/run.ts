import type { DenseMatrix } from '@cholla/core'
import { copyNumbers, firstAtLeast, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { boundaryCount } from '@cholla/symbolic/internal'
import { addStoredUpdate } from './extend-add.ts'
import type { Storage } from './storage.ts'

/** The update matrices of a run of small fronts, `start` to `end` − 1. Only those for other units leave the scratch. */
export class Run {
  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Storage,
    readonly start: number,
    private readonly end: number,
  ) {}

  /** Where front f forms its update matrix. The product comes first and the children after, which saves clearing it. */
  updateOf(f: number): DenseMatrix {
    const { dtype, fronts, layout } = this.storage
    const order = boundaryCount(fronts, f)
    return view(dtype, order, order, this.kernels.scratch, layout.stackAt[f])
  }

  /** Adds the children to the update matrix of front f, and leaves it where the parent will look. */
  finishUpdate(f: number, update: DenseMatrix): void {
    const { dtype, fronts, layout, data } = this.storage
    this.addChildren(f, update, fronts.firstColumn[f + 1] - fronts.firstColumn[f])
    if (fronts.parent[f] < this.end) return
    const width = widthOf(dtype)
    copyNumbers(update.data, width * update.offset, data, width * layout.updateAt[f], width * update.rows ** 2)
  }

  /** Adds the children's updates to `target`: the columns of front f from `corner` on, from the diagonal down. */
  addChildren(f: number, target: DenseMatrix, corner: number): void {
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
