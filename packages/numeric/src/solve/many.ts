/**
 * The solve for many right-hand sides, on level 3 kernels. They are held as Xᴴ, so that the values of one unknown are
 * contiguous, and divided into groups that threads solve independently.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, copyNumbers, view, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { PLAIN, RIGHT_LOWER, RIGHT_LOWER_ADJOINT, TIMES_ADJOINT } from '@cholla/kernels/internal'
import type { TaskRunner } from '@cholla/scheduler'
import { isLarge } from '@cholla/symbolic/internal'
import { type BlockColumn, listRows, longestFront, type Panels, panelsOf } from '../storage.ts'
import { divideByPivots } from './diagonal.ts'
import { PanelWindow } from './panel-window.ts'

/** The most right-hand sides in a group: enough to hide the cost of reading L, and few enough for the scratch. */
export const MAX_GROUP = 64

export interface SolveJob {
  readonly kind: 'solve'
  readonly storage: Panels
  /** One task's Xᴴ each: compact, with a column for each unknown in the order of elimination. */
  readonly groups: readonly DenseMatrix[]
}

export function solveRunner(kernels: KernelSet, { storage, groups }: SolveJob): TaskRunner {
  return (task) => new GroupSolve(kernels, storage, groups[task]).run()
}

class GroupSolve {
  /** The rows of the current front. */
  private readonly rows: Int32Array

  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Panels,
    private readonly x: DenseMatrix,
  ) {
    this.rows = new Int32Array(longestFront(storage.fronts))
  }

  run(): void {
    const { kernels, storage } = this
    const up = new PanelWindow(kernels, storage, 1)
    for (let f = 0; f < storage.fronts.count; f++) for (const panel of this.enter(f, up)) this.forward(panel)
    if (storage.inverse) divideByPivots(storage.inverse, this.x, -1)
    const down = new PanelWindow(kernels, storage, -1)
    for (let f = storage.fronts.count - 1; f >= 0; f--) {
      for (const panel of this.enter(f, down).reverse()) this.backward(panel)
    }
  }

  private enter(f: number, window: PanelWindow): BlockColumn[] {
    listRows(this.storage.fronts, f, this.rows)
    return isLarge(this.storage.fronts, f) ? panelsOf(this.storage, f) : [{ first: 0, matrix: window.panel(f) }]
  }

  private forward({ first, matrix: panel }: BlockColumn): void {
    const { rows, cols } = panel
    const x1 = this.gather(0, first, cols)
    this.kernels.trsm(block(panel, 0, 0, cols, cols), x1, RIGHT_LOWER_ADJOINT) // X1ᴴ = X1ᴴ L11⁻ᴴ
    this.scatter(x1, first)
    for (let i = cols; i < rows; i += LEAF_SIZE) {
      const x2 = this.gather(cols, first + i, Math.min(LEAF_SIZE, rows - i))
      this.kernels.gemm(-1, x1, block(panel, i, 0, x2.cols, cols), 1, x2, TIMES_ADJOINT) // X2ᴴ −= X1ᴴ L21ᴴ
      this.scatter(x2, first + i)
    }
  }

  private backward({ first, matrix: panel }: BlockColumn): void {
    const { rows, cols } = panel
    const x1 = this.gather(0, first, cols)
    for (let i = cols; i < rows; i += LEAF_SIZE) {
      const x2 = this.gather(cols, first + i, Math.min(LEAF_SIZE, rows - i))
      this.kernels.gemm(-1, x2, block(panel, i, 0, x2.cols, cols), 1, x1, PLAIN) // X1ᴴ −= X2ᴴ L21
    }
    this.kernels.trsm(block(panel, 0, 0, cols, cols), x1, RIGHT_LOWER) // X1ᴴ = X1ᴴ L11⁻¹
    this.scatter(x1, first)
  }

  /** Copies the unknowns of `count` rows of the front, from row `first` on, to the scratch from column `place` on. */
  private gather(place: number, first: number, count: number): DenseMatrix {
    const local = view(this.x.dtype, this.x.rows, count, this.kernels.scratch, place * this.x.rows)
    this.transfer(local, first, true)
    return local
  }

  private scatter(local: DenseMatrix, first: number): void {
    this.transfer(local, first, false)
  }

  /** Copies by runs of consecutive unknowns. */
  private transfer(local: DenseMatrix, first: number, inward: boolean): void {
    const { rows, x } = this
    const width = widthOf(x.dtype)
    for (let k = 0, run = 1; k < local.cols; k += run) {
      const unknown = rows[first + k]
      for (run = 1; k + run < local.cols && rows[first + k + run] === unknown + run; ) run++
      const here = width * (local.offset + k * x.rows)
      const there = width * (x.offset + unknown * x.rows)
      if (inward) copyNumbers(x.data, there, local.data, here, width * run * x.rows)
      else copyNumbers(local.data, here, x.data, there, width * run * x.rows)
    }
  }
}
