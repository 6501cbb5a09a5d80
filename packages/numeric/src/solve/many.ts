/**
 * The solve for many right-hand sides, on level 3 kernels. They are held as Xᴴ, so that the values of one unknown are
 * contiguous, and divided into groups that threads solve independently.
 */
import type { DenseMatrix } from '@cholla/core'
import { block } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { PLAIN, RIGHT_LOWER, RIGHT_LOWER_ADJOINT, TIMES_ADJOINT } from '@cholla/kernels/internal'
import type { TaskRunner } from '@cholla/scheduler'
import { isLarge } from '@cholla/symbolic/internal'
import { type BlockColumn, blockColumnsOf, columnsOf, listRows, longestFront, type Panels } from '../storage/panels.ts'
import { divideByPivots } from './diagonal.ts'
import type { Part } from './one.ts'
import { PanelWindow } from './panel-window.ts'
import { UnknownWindow } from './unknown-window.ts'

/** The most right-hand sides in a group: enough to hide the cost of reading L, and few enough for the scratch. */
export const MAX_GROUP = 64

export interface SolveJob {
  readonly kind: 'solve'
  readonly part: Part
  readonly storage: Panels
  /** One task's Xᴴ each: compact, with a column for each unknown in the order of elimination. */
  readonly groups: readonly DenseMatrix[]
}

export function solveRunner(kernels: KernelSet, { part, storage, groups }: SolveJob): TaskRunner {
  return (task) => {
    if (part !== 'adjoint') new Sweep(kernels, storage, groups[task], 1).run()
    if (storage.inverse && part === 'whole') divideByPivots(storage.inverse, groups[task], -1)
    if (part !== 'lower') new Sweep(kernels, storage, groups[task], -1).run()
  }
}

/** Xᴴ = Xᴴ L⁻ᴴ on the way up the fronts (1), or Xᴴ = Xᴴ L⁻¹ on the way down (−1). */
class Sweep {
  /** The rows of the current front. */
  private readonly rows: Int32Array
  private readonly panels: PanelWindow
  private readonly unknowns: UnknownWindow

  constructor(
    private readonly kernels: KernelSet,
    private readonly storage: Panels,
    x: DenseMatrix,
    private readonly direction: 1 | -1,
  ) {
    this.rows = new Int32Array(longestFront(storage.fronts))
    this.panels = new PanelWindow(kernels, storage, direction, 0, storage.fronts.count)
    this.unknowns = new UnknownWindow(kernels.scratch, x, direction)
  }

  run(): void {
    const { count } = this.storage.fronts
    for (let k = 0; k < count; k++) this.solveFront(this.direction > 0 ? k : count - 1 - k)
    this.unknowns.store()
  }

  private solveFront(f: number): void {
    const { storage } = this
    listRows(storage.fronts, f, this.rows)
    if (isLarge(storage.fronts, f)) {
      for (const column of blockColumnsOf(storage, f, this.direction)) this.solveColumn(column)
    } else {
      const panel = this.panels.panel(f)
      this.solveColumn(columnsOf(panel, 0, panel.cols))
    }
  }

  private solveColumn(column: BlockColumn): void {
    const { col, matrix: l11 } = column[0]
    if (l11.cols === 0) return
    const x1 = this.unknowns.pivots(this.rows[col], l11.cols)
    if (this.direction > 0) this.kernels.trsm(l11, x1, RIGHT_LOWER_ADJOINT) // X1ᴴ = X1ᴴ L11⁻ᴴ
    for (let k = 1; k < column.length; k++) {
      const { row, matrix } = column[k]
      for (let i = 0; i < matrix.rows; i += LEAF_SIZE) {
        this.update(x1, block(matrix, i, 0, Math.min(LEAF_SIZE, matrix.rows - i), l11.cols), row + i)
      }
    }
    if (this.direction < 0) this.kernels.trsm(l11, x1, RIGHT_LOWER) // X1ᴴ = X1ᴴ L11⁻¹
  }

  /** Applies the block of L that starts at `row` of the front. */
  private update(x1: DenseMatrix, l21: DenseMatrix, row: number): void {
    const x2 = this.unknowns.gather(this.rows, row, l21.rows)
    if (this.direction > 0) {
      this.kernels.gemm(-1, x1, l21, 1, x2, TIMES_ADJOINT) // X2ᴴ −= X1ᴴ L21ᴴ
      this.unknowns.scatter(this.rows, row, l21.rows)
    } else this.kernels.gemm(-1, x2, l21, 1, x1, PLAIN) // X1ᴴ −= X2ᴴ L21
  }
}
