/** The solve for one right-hand side. Each front works on a dense copy of its rows at the start of the scratch. */
import type { DenseMatrix, Values } from '@cholla/core'
import { view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { type FrontRows, isLarge } from '@cholla/symbolic/internal'
import { type BlockColumn, blockColumnsOf, type Panels } from '../storage/panels.ts'
import type { Branches } from './branches.ts'
import { divideByPivots } from './diagonal.ts'
import { PanelWindow } from './panel-window.ts'

/** A solve with the whole factorization, with L alone, or with Lᴴ alone. */
export type Part = 'whole' | 'lower' | 'adjoint'

/** b = A⁻¹ b */
export interface SweepJob {
  readonly kind: 'sweeps'
  readonly part: Part
  readonly storage: Panels
  readonly branches: Branches
  /** `order[k]` is the entry of b that belongs to pivot k. */
  readonly order: Int32Array
  readonly b: Values
  /** Work space: the unknowns in the order of elimination, and then the slots. */
  readonly x: Values
}

export function sweepRunner(kernels: KernelSet, job: SweepJob): TaskRunner {
  const count = job.branches.firstFront.length - 1
  return (task) => (task < count ? sweepUp(kernels, job, task) : sweepDown(kernels, job, 2 * count - 1 - task))
}

/** x = L⁻¹ b in the rows of a branch, and then D⁻¹ x if there is a D. */
function sweepUp(kernels: KernelSet, { part, storage, branches, order, b, x }: SweepJob, branch: number): void {
  const { dtype, fronts, inverse } = storage
  const { scratch } = kernels
  const { targets } = branches
  const width = widthOf(dtype)
  const [start, end] = [branches.firstFront[branch], branches.firstFront[branch + 1]]
  const [first, last] = [fronts.firstColumn[start], fronts.firstColumn[end]]
  gather(order, first, last, width, b, x, width * first)
  if (part === 'adjoint') return
  openSlots(branches, branch, width, x)
  const window = new PanelWindow(kernels, storage, 1, start, end)
  for (let f = start; f < end; f++) {
    const boundaryAt = copyFront(fronts, targets, f, width, x, scratch)
    if (isLarge(fronts, f)) for (const column of blockColumnsOf(storage, f)) forward(kernels, column)
    else {
      const panel = window.panel(f)
      kernels.forwardSolve(panel, view(dtype, panel.rows, 1, scratch))
    }
    storePivots(fronts, f, width, scratch, x)
    scatter(targets, fronts.boundaryPtr[f], fronts.boundaryPtr[f + 1], width, scratch, boundaryAt, x)
  }
  if (!inverse || part === 'lower') return
  const entries = inverse.entries.subarray(2 * width * first)
  divideByPivots({ ...inverse, entries }, view(dtype, 1, last - first, x, first), 1)
}

/** b = L⁻ᴴ x in the rows of a branch. */
function sweepDown(kernels: KernelSet, { part, storage, branches, order, b, x }: SweepJob, branch: number): void {
  const { dtype, fronts } = storage
  const { scratch } = kernels
  const width = widthOf(dtype)
  const [start, end] = [branches.firstFront[branch], branches.firstFront[branch + 1]]
  const window = new PanelWindow(kernels, storage, -1, start, end)
  for (let f = end - 1; part !== 'lower' && f >= start; f--) {
    copyFront(fronts, fronts.boundary, f, width, x, scratch)
    if (isLarge(fronts, f)) for (const column of blockColumnsOf(storage, f, -1)) backward(kernels, column)
    else {
      const panel = window.panel(f)
      kernels.backwardSolve(panel, view(dtype, panel.rows, 1, scratch))
    }
    storePivots(fronts, f, width, scratch, x)
  }
  scatter(order, fronts.firstColumn[start], fronts.firstColumn[end], width, x, width * fronts.firstColumn[start], b)
}

function forward(kernels: KernelSet, [diagonal, ...below]: BlockColumn): void {
  const x1 = rowsOf(kernels, diagonal)
  kernels.forwardSolve(diagonal.matrix, x1)
  for (const piece of below) kernels.gemv(-1, piece.matrix, x1, rowsOf(kernels, piece), 'none')
}

function backward(kernels: KernelSet, [diagonal, ...below]: BlockColumn): void {
  const x1 = rowsOf(kernels, diagonal)
  for (const piece of below) kernels.gemv(-1, piece.matrix, rowsOf(kernels, piece), x1, 'adjoint')
  kernels.backwardSolve(diagonal.matrix, x1)
}

function rowsOf({ dtype, scratch }: KernelSet, { row, matrix }: BlockColumn[number]): DenseMatrix {
  return view(dtype, matrix.rows, 1, scratch, row)
}

/** Clears the slots of a branch, and adds to its rows what earlier branches have left in theirs. */
function openSlots({ firstSlot, inboxPtr, inbox }: Branches, branch: number, width: number, x: Values): void {
  x.fill(0, width * firstSlot[branch], width * firstSlot[branch + 1])
  for (let at = inboxPtr[branch]; at < inboxPtr[branch + 1]; at += 2) {
    for (let part = 0; part < width; part++) x[width * inbox[at + 1] + part] += x[width * inbox[at] + part]
  }
}

/** Copies the rows of front f to `local`, with `boundary` for its own, and gives where that part starts. */
function copyFront(
  fronts: FrontRows,
  boundary: Int32Array,
  f: number,
  width: number,
  x: Values,
  local: Values,
): number {
  const { firstColumn, boundaryPtr } = fronts
  let to = 0
  for (let from = width * firstColumn[f], end = width * firstColumn[f + 1]; from < end; from++) local[to++] = x[from]
  gather(boundary, boundaryPtr[f], boundaryPtr[f + 1], width, x, local, to)
  return to
}

function storePivots({ firstColumn }: FrontRows, f: number, width: number, local: Values, x: Values): void {
  for (let from = 0, to = width * firstColumn[f], end = width * firstColumn[f + 1]; to < end; to++)
    x[to] = local[from++]
}

/** Copies the entries of `source` that `rows` lists from `first` to `end` − 1, to `target` from `to` on. */
function gather(
  rows: Int32Array,
  first: number,
  end: number,
  width: number,
  source: Values,
  target: Values,
  to: number,
): void {
  if (width === 1) for (let at = first; at < end; at++) target[to++] = source[rows[at]]
  else {
    for (let at = first; at < end; at++) {
      target[to++] = source[2 * rows[at]]
      target[to++] = source[2 * rows[at] + 1]
    }
  }
}

function scatter(
  rows: Int32Array,
  first: number,
  end: number,
  width: number,
  source: Values,
  from: number,
  target: Values,
): void {
  if (width === 1) for (let at = first; at < end; at++) target[rows[at]] = source[from++]
  else {
    for (let at = first; at < end; at++) {
      target[2 * rows[at]] = source[from++]
      target[2 * rows[at] + 1] = source[from++]
    }
  }
}
