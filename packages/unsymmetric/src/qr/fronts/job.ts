/** The tasks of a multifrontal QR factorization, as every thread runs them. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, view } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { SCRATCH_ENTRIES, viewLike } from '@cholla/kernels/internal'
import { RUN, taskAt } from '@cholla/numeric/internal'
import type { TaskRunner } from '@cholla/scheduler'
import { contributionEntries, PRODUCT_ENTRIES } from '../analysis/plan.ts'
import { gatherRows, scatterRows } from '../rows.ts'
import { type Assembly, arrangeRows, fillStrip } from './assemble.ts'
import { type Elimination, extentOf, factorStrip, HAS_RUN_OUT, type Strip, updateStrip } from './eliminate.ts'
import { rowsOf, type Shape, shapeOf } from './store.ts'
import { ARRANGE, FACTOR, FILL, stripWidth, UPDATE } from './tasks.ts'

export interface QrJob extends Assembly, Elimination {
  readonly kind: 'qr'
  /** Right-hand sides, which are multiplied by Qᴴ in place. They follow the columns of every front. */
  readonly rhs: DenseMatrix
  readonly table: Int32Array
}

export function qrRunner(kernels: KernelSet, job: QrJob): TaskRunner {
  return (index) => {
    if (Atomics.load(job.counters, HAS_RUN_OUT)) return
    const [kind, f, j, k] = taskAt(job.table, index)
    if (kind === RUN) factorRun(kernels, job, f, j)
    else runLargeTask(kernels, job, kind, shapeOf(job.store, f), j, k)
  }
}

function factorRun(kernels: KernelSet, job: QrJob, first: number, end: number): void {
  for (let f = first; f < end; f++) {
    const shape = shapeOf(job.store, f)
    if (!arrange(job, shape)) return
    const front = frontIn(kernels.scratch, PRODUCT_ENTRIES, job, shape)
    fill(job, shape, front)
    factorStrip(kernels, job, shape, front)
    returnRhs(job, shape, front)
  }
}

function runLargeTask(kernels: KernelSet, job: QrJob, kind: number, shape: Shape, j: number, k: number): void {
  if (kind === ARRANGE) {
    arrange(job, shape)
    return
  }
  const { store } = job
  const { f, cols, pivots } = shape
  const offset = store.plan.workAt[f] + contributionEntries(cols - pivots, store.plan.capacity[f])
  const front = frontIn(job.work, offset, job, shape)
  const width = stripWidth(front.columns.cols)
  const strip = stripOf(front, j * width, width)
  if (kind === FILL) fill(job, shape, strip)
  else if (kind === FACTOR) {
    const bottom = store.stair[shape.at + Math.min(strip.first + width, cols) - 1]
    inScratch(kernels, strip, 0, bottom, (copy) => factorStrip(kernels, job, shape, copy))
  } else if (kind === UPDATE) {
    const source = stripOf(front, k * width, width)
    const { top, height, count } = extentOf(store, shape, source.first, width)
    if (count > 0) inScratch(kernels, strip, top, height, (copy) => updateStrip(kernels, store, shape, source, copy))
  } else returnRhs(job, shape, front)
}

function arrange(job: QrJob, shape: Shape): boolean {
  const fits = arrangeRows(job, shape)
  if (!fits) Atomics.store(job.counters, HAS_RUN_OUT, 1)
  return fits
}

function frontIn(data: DenseMatrix['data'], offset: number, { store, rhs }: QrJob, shape: Shape): Strip {
  const [rows, cols] = [rowsOf(store, shape), shape.cols + rhs.cols]
  const columns = view(store.dtype, rows, cols, data, offset)
  return { first: 0, top: 0, columns, grams: view(store.dtype, shape.width, cols, data, offset + rows * cols) }
}

function stripOf({ columns, grams }: Strip, first: number, width: number): Strip {
  const part = (a: DenseMatrix): DenseMatrix => block(a, 0, first, a.rows, Math.min(width, a.cols - first))
  return { first, top: 0, columns: part(columns), grams: part(grams) }
}

/** Runs `work` on some rows of a strip: on a copy in the scratch, where the kernels copy nothing, if they fit there. */
function inScratch(kernels: KernelSet, strip: Strip, top: number, height: number, work: (strip: Strip) => void): void {
  const home = block(strip.columns, top, 0, height, strip.columns.cols)
  const fits = kernels.copiesOperands && PRODUCT_ENTRIES + (height + 10) * home.cols <= SCRATCH_ENTRIES
  const columns = fits ? viewLike(home, kernels.scratch, PRODUCT_ENTRIES) : home
  if (fits) copyInto(home, columns)
  work({ ...strip, top, columns })
  if (fits) copyInto(columns, home)
}

function fill(job: QrJob, shape: Shape, { first, columns }: Strip): void {
  const { store, rhs } = job
  fillStrip(job, shape, columns, first)
  const start = Math.max(first, shape.cols)
  const count = first + columns.cols - start
  if (count <= 0) return
  const part = block(columns, 0, start - first, columns.rows, count)
  gatherRows(block(rhs, 0, start - shape.cols, rhs.rows, count), store.homes, store.plan.rowsAt[shape.f], part)
}

function returnRhs({ store, rhs }: QrJob, { f, cols }: Shape, { columns }: Strip): void {
  scatterRows(rhs, store.homes, store.plan.rowsAt[f], block(columns, 0, cols, columns.rows, rhs.cols))
}
