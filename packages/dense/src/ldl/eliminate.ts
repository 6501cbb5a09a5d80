/** Blocked LDLᴴ and LDLᵀ. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import { block, copyInto, copyNumbers, modulus, widthOf } from '@cholla/core/internal'
import type { Execution } from '../execution.ts'
import { multiplyAdd } from '../level3/level3.ts'
import { adjointOf, plain, transposeOf } from '../level3/operand.ts'
import { PANEL_WIDTH, Panel } from '../pivoted/panel.ts'
import { divideByPivot, type PivotBlock } from './pivot-block.ts'
import { choosePivot } from './rook.ts'

/** A 2 × 2 pivot may reach one column past the panel. */
export const WORK_COLUMNS: number = PANEL_WIDTH + 1

export interface IndefiniteProblem {
  /** Compact. Its lower triangle becomes L, with ones on the diagonal. */
  readonly a: DenseMatrix
  /** n × `WORK_COLUMNS` entries that every thread can read. */
  readonly work: DenseMatrix
  readonly hermitian: boolean
  readonly tolerance: number
}

export interface IndefiniteElimination {
  readonly pivots: readonly PivotBlock[]
  readonly permutation: Int32Array
  readonly threads: number
}

export function eliminateIndefinite(
  execution: Execution,
  { a, work, hermitian, tolerance }: IndefiniteProblem,
  onProgress?: (fraction: number) => void,
): IndefiniteElimination {
  const n = a.rows
  const panel = new Panel(execution.kernels, a, WORK_COLUMNS, hermitian ? -1 : 1)
  const pivots: PivotBlock[] = []
  let threads = 1
  while (panel.next < n) {
    if (panel.done >= PANEL_WIDTH) {
      threads = Math.max(threads, subtractPanel(execution, panel, work))
      onProgress?.(1 - (1 - panel.next / n) ** 3)
    }
    const pivot = choosePivot(panel, tolerance)
    checkPivot(pivot, a)
    eliminatePivot(panel, pivot)
    pivots.push(pivot)
  }
  panel.finish()
  onProgress?.(1)
  return { pivots, permutation: panel.permutation, threads }
}

/** A₂₂ −= W Lᴴ, with W out of the scratch, which the product overwrites. */
function subtractPanel(execution: Execution, panel: Panel, work: DenseMatrix): number {
  const l = panel.below()
  const w = block(work, 0, 0, l.rows, l.cols)
  copyInto(block(panel.w, panel.next, 0, l.rows, l.cols), w)
  const b = panel.mirror < 0 ? adjointOf(l) : transposeOf(l)
  const threads = multiplyAdd(execution, { alpha: -1, a: plain(w), b, beta: 1, c: panel.trailing(), triangle: 'lower' })
  panel.close()
  return threads
}

/** An entry that overflows reaches the diagonal of its row, and so a pivot. */
function checkPivot({ entries }: PivotBlock, { dtype }: DenseMatrix): void {
  if (entries.every(({ re, im }) => Number.isFinite(modulus(re, im)))) return
  throw new ChollaError('NON_FINITE', `The factorization overflows ${dtype}. Scale A down`)
}

/** L = W D⁻¹ for the columns of one pivot. */
function eliminatePivot(panel: Panel, pivot: PivotBlock): void {
  const { a, w, next, done } = panel
  const { dtype, rows: n, data } = a
  const width = widthOf(dtype)
  if (pivot.scale === 0) {
    data.fill(0, width * next * (n + 1), width * (next + 1) * n)
    w.data.fill(0, width * done * n, width * (done + 1) * n)
  } else if (width === 1 && pivot.order === 1) divideRealColumn(panel, pivot.entries[0].re)
  else divideColumns(panel, pivot)
  for (let j = next; j < next + pivot.order; j++) {
    data.fill(0, width * (j + j * n), width * (next + pivot.order + j * n))
    data[width * (j + j * n)] = 1
  }
  panel.next += pivot.order
}

/** The usual step, in one pass. */
function divideRealColumn({ a, w: { data: w }, diagonal, next, done }: Panel, pivot: number): void {
  const { rows: n, data: l } = a
  for (let i = next + 1, inL = next * n, inW = done * n; i < n; i++) {
    const entry = w[inW + i]
    const multiplier = entry / pivot
    l[inL + i] = multiplier
    diagonal[i] -= multiplier * entry
  }
}

function divideColumns(panel: Panel, pivot: PivotBlock): void {
  const { a, w, next, done } = panel
  const { dtype, rows: n, data } = a
  const width = widthOf(dtype)
  const top = next + pivot.order
  for (let k = 0; k < pivot.order; k++) {
    copyNumbers(w.data, width * (top + (done + k) * n), data, width * (top + (next + k) * n), width * (n - top))
  }
  for (let i = top; i < n; i++) divideByPivot(pivot, 'right', data, width, i + next * n, n)
  for (let k = 0; k < pivot.order; k++) updateDiagonal(panel, k, top)
}

/** Takes column k of the pivot off the diagonal, from row `top` on. */
function updateDiagonal({ a, w: { data: w }, diagonal, mirror, next, done }: Panel, k: number, top: number): void {
  const { dtype, rows: n, data: l } = a
  const width = widthOf(dtype)
  const inL = width * (next + k) * n
  const inW = width * (done + k) * n
  for (let at = width * top; at < width * n; at += width) {
    diagonal[at] -= w[inW + at] * l[inL + at]
    if (width === 1) continue
    diagonal[at] += mirror * w[inW + at + 1] * l[inL + at + 1]
    diagonal[at + 1] -= w[inW + at + 1] * l[inL + at] + mirror * w[inW + at] * l[inL + at + 1]
  }
}
