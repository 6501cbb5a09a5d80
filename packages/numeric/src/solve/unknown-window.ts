import type { DenseMatrix, Values } from '@cholla/core'
import { copyNumbers, view, widthOf } from '@cholla/core/internal'
import { SCRATCH_ENTRIES } from '@cholla/kernels/internal'

/** The window lies in the second half of the scratch, beyond the panels. */
const WINDOW_START = SCRATCH_ENTRIES / 2

/** Half a megabyte of `float64`, which stays in the second cache. */
const WINDOW_ENTRIES = 2 ** 16

/**
 * Keeps a range of the columns of Xᴴ in the scratch, for a sweep up (1) or down (−1). A front's pivots are solved where
 * they lie there, and most of its other rows are close by, where a copy costs a fraction of one from shared memory.
 */
export class UnknownWindow {
  /** The window holds unknowns `start` to `end` − 1. Their columns in `x` are out of date. */
  private start = 0
  private end = 0
  /** The numbers of one unknown, and where those of the window begin in the scratch. */
  private readonly stride: number
  private readonly origin: number

  constructor(
    private readonly scratch: Values,
    private readonly x: DenseMatrix,
    private readonly direction: 1 | -1,
  ) {
    this.stride = widthOf(x.dtype) * x.rows
    this.origin = widthOf(x.dtype) * WINDOW_START
  }

  /** The unknowns of `count` pivots from `first` on, in the scratch. Only later unknowns may be gathered after this. */
  pivots(first: number, count: number): DenseMatrix {
    const { dtype, rows } = this.x
    if (first < this.start || first + count > this.end) this.moveTo(first, first + count)
    return view(dtype, rows, count, this.scratch, WINDOW_START + (first - this.start) * rows)
  }

  /** Copies the unknowns `rows[first]` and on, `count` of them, to the start of the scratch. */
  gather(rows: Int32Array, first: number, count: number): DenseMatrix {
    this.transfer(rows, first, count, true)
    return view(this.x.dtype, this.x.rows, count, this.scratch)
  }

  /** The reverse of `gather`. */
  scatter(rows: Int32Array, first: number, count: number): void {
    this.transfer(rows, first, count, false)
  }

  /** Brings `x` up to date. */
  store(): void {
    const { start, end, stride } = this
    copyNumbers(this.scratch, this.origin, this.x.data, this.homeOf(start), (end - start) * stride)
  }

  private moveTo(first: number, last: number): void {
    const capacity = Math.floor(WINDOW_ENTRIES / this.x.rows)
    this.store()
    this.start = this.direction > 0 ? first : Math.max(0, last - capacity)
    this.end = this.direction > 0 ? Math.min(this.x.cols, first + capacity) : last
    copyNumbers(this.x.data, this.homeOf(this.start), this.scratch, this.origin, (this.end - this.start) * this.stride)
  }

  /** Copies by runs of consecutive unknowns, each of them inside the window or beyond it. */
  private transfer(rows: Int32Array, first: number, count: number, inward: boolean): void {
    const { scratch, stride, end } = this
    for (let k = 0, run = 1; k < count; k += run) {
      const unknown = rows[first + k]
      for (run = 1; k + run < count && rows[first + k + run] === unknown + run && unknown + run !== end; ) run++
      const here = k * stride
      const length = run * stride
      if (unknown < end) {
        const there = this.origin + (unknown - this.start) * stride
        if (inward) scratch.copyWithin(here, there, there + length)
        else scratch.copyWithin(there, here, here + length)
      } else if (inward) copyNumbers(this.x.data, this.homeOf(unknown), scratch, here, length)
      else copyNumbers(scratch, here, this.x.data, this.homeOf(unknown), length)
    }
  }

  private homeOf(unknown: number): number {
    return widthOf(this.x.dtype) * this.x.offset + unknown * this.stride
  }
}
