import type { DenseMatrix } from '@cholla/core'
import { copyNumbers, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { MAX_PANEL_ROWS } from '@cholla/kernels/internal'
import { PANEL_BATCH, pivotCount, rowCount } from '@cholla/symbolic/internal'
import type { Panels } from '../storage.ts'

/** A solve keeps its right-hand sides in the scratch before this entry. */
const WINDOW_START = MAX_PANEL_ROWS

/** Brings the panels of small fronts into the scratch many at a time, for a sweep up (1) or down (−1) a range of fronts. */
export class PanelWindow {
  /** The window holds entries `start` to `end` − 1 of the factor. `start` is even, so that `float32` copies fast. */
  private start = 0
  private end = 0

  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Panels,
    private readonly direction: 1 | -1,
    private readonly firstFront: number,
    private readonly endFront: number,
  ) {}

  panel(f: number): DenseMatrix {
    const { dtype, fronts, layout, data, spareStart = Infinity } = this.storage
    const rows = rowCount(fronts, f)
    const cols = pivotCount(fronts, f)
    const start = layout.panelAt[f]
    const end = start + rows * cols
    // A panel that has moved must not push out its old neighbours. Nor may it share the window with its new ones: those
    // depend on the threads, and a kernel may round otherwise on a panel in the scratch.
    if (start >= spareStart) return view(dtype, rows, cols, data, start)
    if (start < this.start || end > this.end) this.moveTo(start, end)
    return view(dtype, rows, cols, this.kernels.scratch, WINDOW_START + start - this.start)
  }

  private moveTo(start: number, end: number): void {
    const { dtype, data, layout } = this.storage
    const width = widthOf(dtype)
    const from =
      this.direction > 0 ? start : Math.min(start, Math.max(layout.panelAt[this.firstFront], end - PANEL_BATCH))
    this.start = from - (from % 2)
    this.end =
      this.direction < 0
        ? end
        : Math.max(end, Math.min(layout.panelAt[this.endFront], data.length / width, start + PANEL_BATCH))
    copyNumbers(data, width * this.start, this.kernels.scratch, width * WINDOW_START, width * (this.end - this.start))
  }
}
