import type { DenseMatrix } from '@cholla/core'
import { copyNumbers, view, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { MAX_PANEL_ROWS } from '@cholla/kernels/internal'
import { PANEL_BATCH, pivotCount, rowCount } from '@cholla/symbolic/internal'
import { THREAD_BUFFER } from '../disk/file.ts'
import type { Panels } from '../storage/panels.ts'

/** A solve keeps its right-hand sides in the scratch before this entry. */
const WINDOW_START = MAX_PANEL_ROWS
const MOVED_START = WINDOW_START + LEAF_SIZE ** 2 + 2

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
    const { dtype, fronts, layout, spareStart = Infinity } = this.storage
    const rows = rowCount(fronts, f)
    const cols = pivotCount(fronts, f)
    const start = layout.panelAt[f]
    const end = start + rows * cols
    // A panel that has moved must not push out its old neighbours. It is copied all the same, since a kernel may round
    // otherwise on a panel outside the scratch, and where a panel lies must not change the bits.
    if (start >= spareStart) {
      this.load(start, end, end, MOVED_START)
      return view(dtype, rows, cols, this.kernels.scratch, MOVED_START)
    }
    if (start < this.start || end > this.end) this.moveTo(start, end)
    return view(dtype, rows, cols, this.kernels.scratch, WINDOW_START + start - this.start)
  }

  private moveTo(start: number, end: number): void {
    const { dtype, data, layout, file } = this.storage
    const from =
      this.direction > 0 ? start : Math.min(start, Math.max(layout.panelAt[this.firstFront], end - PANEL_BATCH))
    const last = file ? Infinity : Math.min(layout.panelAt[this.endFront], data.length / widthOf(dtype))
    this.start = from - (from % 2)
    this.end = this.direction < 0 ? end : Math.max(end, Math.min(last, start + PANEL_BATCH))
    this.load(this.start, this.end, end, WINDOW_START)
  }

  /** A file may end anywhere from `needed` on. */
  private load(start: number, end: number, needed: number, target: number): void {
    const { dtype, data, file } = this.storage
    const width = widthOf(dtype)
    const count = width * (end - start)
    const source = file ? THREAD_BUFFER.read(file, data, width * start, count, width * (needed - start)) : data
    copyNumbers(source, file ? 0 : width * start, this.kernels.scratch, width * target, count)
  }
}
