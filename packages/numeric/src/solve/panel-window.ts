import type { DenseMatrix } from '@cholla/core'
import { copyNumbers, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { MAX_PANEL_ROWS } from '@cholla/kernels/internal'
import { isLarge, PANEL_BATCH, pivotCount, rowCount } from '@cholla/symbolic/internal'
import type { Storage } from '../storage.ts'

/** A solve keeps its right-hand sides in the scratch before this entry. */
const WINDOW_START = MAX_PANEL_ROWS

/** Brings the panels of small fronts into the scratch many at a time, for a sweep up (1) or down (−1) the tree. */
export class PanelWindow {
  /** The fronts in the window are `first` to `last`. */
  private first = 0
  private last = -1
  /** Where the panel of `first` is in the scratch: at an even or odd entry as in the factor, to copy fast. */
  private start = WINDOW_START

  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Storage,
    private readonly direction: 1 | -1,
  ) {}

  panel(f: number): DenseMatrix {
    if (f < this.first || f > this.last) this.moveTo(f)
    const { dtype, fronts, layout } = this.storage
    const offset = (this.start + layout.panelAt[f] - layout.panelAt[this.first]) | 0
    return view(dtype, rowCount(fronts, f), pivotCount(fronts, f), this.kernels.scratch, offset)
  }

  private moveTo(f: number): void {
    const { dtype, fronts, layout, data } = this.storage
    const { panelAt } = layout
    this.first = f
    this.last = f
    for (let next = f + this.direction; next >= 0 && next < fronts.count; next += this.direction) {
      if (isLarge(fronts, next) || panelAt[this.last + 1] - panelAt[this.first] >= PANEL_BATCH) break
      this.first = Math.min(f, next)
      this.last = Math.max(f, next)
    }
    this.start = (WINDOW_START + (panelAt[this.first] % 2)) | 0
    const width = widthOf(dtype)
    const entries = panelAt[this.last + 1] - panelAt[this.first]
    copyNumbers(data, width * panelAt[this.first], this.kernels.scratch, width * this.start, width * entries)
  }
}
