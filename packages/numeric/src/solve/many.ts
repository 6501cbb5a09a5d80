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
import { type BlockColumn, blockColumnsOf, columnsOf, listRows, longestFront, type Panels } from '../storage.ts'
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
    const up = new PanelWindow(kernels, storage, 1, 0, storage.fronts.count)
    for (let f = 0; f < storage.fronts.count; f++) for (const panel of this.enter(f, up)) this.forward(panel)
    if (storage.inverse) divideByPivots(storage.inverse, this.x, -1)
    const down = new PanelWindow(kernels, storage, -1, 0, storage.fronts.count)
    for (let f = storage.fronts.count - 1; f >= 0; f--) {
      for (const panel of this.enter(f, down).reverse()) this.backward(panel)
    }
  }

  private enter(f: number, window: PanelWindow): BlockColumn[] {
    listRows(this.storage.fronts, f, this.rows)
    if (isLarge(this.storage.fronts, f)) return blockColumnsOf(this.storage, f)
    const panel = window.panel(f)
    return [columnsOf(panel, 0, panel.cols)]
  }

  private forward(column: BlockColumn): void {
    const { col, matrix: l11 } = column[0]
    const x1 = this.gather(0, col, l11.cols)
    this.kernels.trsm(l11, x1, RIGHT_LOWER_ADJOINT) // X1ᴴ = X1ᴴ L11⁻ᴴ
    this.scatter(x1, col)
    for (let k = 1; k < column.length; k++) {
      const { row, matrix } = column[k]
      for (let i = 0; i < matrix.rows; i += LEAF_SIZE) {
        const x2 = this.gather(l11.cols, row + i, Math.min(LEAF_SIZE, matrix.rows - i))
        this.kernels.gemm(-1, x1, block(matrix, i, 0, x2.cols, l11.cols), 1, x2, TIMES_ADJOINT) // X2ᴴ −= X1ᴴ L21ᴴ
        this.scatter(x2, row + i)
      }
    }
  }

  private backward(column: BlockColumn): void {
    const { col, matrix: l11 } = column[0]
    const x1 = this.gather(0, col, l11.cols)
    for (let k = 1; k < column.length; k++) {
      const { row, matrix } = column[k]
      for (let i = 0; i < matrix.rows; i += LEAF_SIZE) {
        const x2 = this.gather(l11.cols, row + i, Math.min(LEAF_SIZE, matrix.rows - i))
        this.kernels.gemm(-1, x2, block(matrix, i, 0, x2.cols, l11.cols), 1, x1, PLAIN) // X1ᴴ −= X2ᴴ L21
      }
    }
    this.kernels.trsm(l11, x1, RIGHT_LOWER) // X1ᴴ = X1ᴴ L11⁻¹
    this.scatter(x1, col)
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
