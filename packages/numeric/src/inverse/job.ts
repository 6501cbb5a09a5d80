/**
 * Takahashi's equations for Z = A⁻¹, from the root down. For a block column of L, with Z₂₂ taken from later ones:
 * Z₂₁ = −Z₂₂ L₂₁ L₁₁⁻¹ and Z₁₁ = (L₁₁⁻ᴴ − Z₂₁ᴴ L₂₁) L₁₁⁻¹.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, view, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { PLAIN, RIGHT_LOWER, RIGHT_LOWER_ADJOINT, SCRATCH_ENTRIES } from '@cholla/kernels/internal'
import type { TaskRunner } from '@cholla/scheduler'
import { pivotCount, rowCount } from '@cholla/symbolic/internal'
import { PanelWindow } from '../solve/panel-window.ts'
import { type BlockColumn, blockColumnOf, columnsOf, type Panels, type Piece, panelOf } from '../storage/panels.ts'
import { RUN, taskAt } from '../tasks/schedule.ts'
import { Gatherer } from './gather.ts'
import { BELOW, DIAGONAL } from './tasks.ts'

export interface InverseJob {
  readonly kind: 'inverse'
  readonly l: Panels
  /** The same fronts, each a rectangle. */
  readonly z: Panels
  readonly table: Int32Array
}

const ADJOINT_TIMES = { a: 'adjoint', b: 'none' } as const

/** Two leaves in the second half of the scratch, beyond the window of panels: a block of Z₂₂, and one of the result. */
const GATHERED = SCRATCH_ENTRIES / 2
const RESULT = GATHERED + LEAF_SIZE ** 2

export function inverseRunner(kernels: KernelSet, job: InverseJob): TaskRunner {
  const inverter = new Inverter(kernels, job)
  return (index) => {
    const [kind, f, t, first, end] = taskAt(job.table, index)
    if (kind === RUN) inverter.run(f, t)
    else if (kind === BELOW) inverter.below(f, t, first)
    else if (kind === DIAGONAL) inverter.diagonal(f, t, first, end)
  }
}

class Inverter {
  readonly #gatherer: Gatherer

  constructor(
    private readonly kernels: KernelSet,
    private readonly job: InverseJob,
  ) {
    this.#gatherer = new Gatherer(job.z)
  }

  /** Small fronts, each wholly in the scratch. */
  run(start: number, end: number): void {
    const { l, z } = this.job
    const window = new PanelWindow(this.kernels, l, -1, start, end)
    for (let f = end - 1; f >= start; f--) {
      const [rows, pivots] = [rowCount(l.fronts, f), pivotCount(l.fronts, f)]
      const column = columnsOf(window.panel(f), 0, pivots)
      const result = view(l.dtype, rows, pivots, this.kernels.scratch, RESULT)
      if (rows > pivots) this.#formBelow(f, column, column[1], block(result, pivots, 0, rows - pivots, pivots))
      this.#formDiagonal(column, result, 0, block(result, 0, 0, pivots, pivots))
      copyInto(result, panelOf(z, f))
    }
  }

  /** The rows of Z₂₁ in one piece of block column t. */
  below(f: number, t: number, piece: number): void {
    const column = blockColumnOf(this.job.l, f, t)
    const { row, col, matrix } = column[piece]
    const result = view(matrix.dtype, matrix.rows, matrix.cols, this.kernels.scratch, RESULT)
    this.#formBelow(f, column, column[piece], result)
    copyInto(result, block(panelOf(this.job.z, f), row, col, matrix.rows, matrix.cols))
  }

  /** Rows `first` to `end` − 1 of Z₁₁. */
  diagonal(f: number, t: number, first: number, end: number): void {
    const column = blockColumnOf(this.job.l, f, t)
    const { col, matrix } = column[0]
    const panel = panelOf(this.job.z, f)
    const result = view(matrix.dtype, end - first, matrix.cols, this.kernels.scratch, RESULT)
    this.#formDiagonal(column, block(panel, 0, col, panel.rows, matrix.cols), first, result)
    copyInto(result, block(panel, col + first, col, result.rows, result.cols))
  }

  #formBelow(f: number, column: BlockColumn, own: Piece, result: DenseMatrix): void {
    const { kernels } = this
    for (let k = 1; k < column.length; k++) {
      const other = column[k]
      const [lower, upper] = own.row >= other.row ? [own, other] : [other, own]
      const z22 = view(result.dtype, lower.matrix.rows, upper.matrix.rows, kernels.scratch, GATHERED)
      this.#gatherer.gather(f, lower.row, upper.row, z22)
      kernels.gemm(-1, z22, other.matrix, k === 1 ? 0 : 1, result, lower === own ? PLAIN : ADJOINT_TIMES)
    }
    kernels.trsm(column[0].matrix, result, RIGHT_LOWER)
  }

  /** `z` has the columns of the block, in all the rows of its front. */
  #formDiagonal(column: BlockColumn, z: DenseMatrix, first: number, result: DenseMatrix): void {
    const { kernels } = this
    const { rows, cols, data, offset, ld } = result
    const width = widthOf(result.dtype)
    for (let j = 0; j < cols; j++) {
      for (let at = width * (offset + j * ld), end = at + width * rows; at < end; at++) data[at] = 0
    }
    for (let i = 0; i < rows; i++) data[width * (offset + i + (first + i) * ld)] = 1
    kernels.trsm(column[0].matrix, result, RIGHT_LOWER_ADJOINT)
    for (let k = 1; k < column.length; k++) {
      const { row, matrix } = column[k]
      kernels.gemm(-1, block(z, row, first, matrix.rows, rows), matrix, 1, result, ADJOINT_TIMES)
    }
    kernels.trsm(column[0].matrix, result, RIGHT_LOWER)
    if (width === 2) for (let i = 0; i < rows; i++) data[2 * (offset + i + (first + i) * ld) + 1] = 0
  }
}
