/** One pass of multifrontal QR over a matrix, with Heath's test as its only care for the rank. */
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { checkFactorFits, copyInto, copyOf, type FactorLimit, flopWeight, view } from '@cholla/core/internal'
import { allocateFor, type Execution, execute, scaledTo } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { PROGRAM } from '../../program.ts'
import type { QrAnalysis } from '../analysis/analyze.ts'
import { planFor } from '../analysis/plan.ts'
import { HAS_RUN_OUT } from './eliminate.ts'
import type { QrJob } from './job.ts'
import { bytesFor, newStore, rankOf, type Store, shapeOf } from './store.ts'
import { scheduleOf } from './tasks.ts'

/** The dependent columns under one front for which the first plan has room. With more, the fronts start again. */
const SLACK = 32

export interface Request extends FactorLimit {
  readonly execution: Execution
  readonly keepQ: boolean
  /** The largest remainder with which a column of A is dependent. */
  readonly toleranceOf: (column: number) => number
  readonly rhs?: DenseMatrix
  readonly onProgress?: (fraction: number) => void
  /** A pass with the same options, whose memory is free. It serves if its analysis is the same. */
  readonly spent?: Pass
}

/** Q and R. The rows of R are in the order of elimination, and its columns keep their numbers from A. */
export interface Pass {
  readonly execution: Execution
  readonly analysis: QrAnalysis
  readonly store: Store
  /** The columns with a row of R and those without, in the order of elimination. */
  readonly independent: Int32Array
  readonly dependent: Int32Array
  /** For each row of R, the row of b in which the reflections leave its part of Qᴴ b. */
  readonly homes: Int32Array
  /** The right-hand sides of the request, after the reflections. */
  readonly rhs: DenseMatrix
  readonly bytes: number
  readonly threads: number
}

export function factorFronts(a: SparseMatrix, analysis: QrAnalysis, request: Request): Pass {
  const { keepQ, spent, rhs } = request
  const attempt = (slack: number, old?: Store): Pass | undefined => {
    const plan = old?.plan ?? planFor(analysis, rhs?.cols ?? 0, slack)
    const bytes = bytesFor(a.dtype, analysis, plan, keepQ)
    checkFactorFits(bytes, request)
    const execution = scaledTo(request.execution, flopWeight(a.dtype) * plan.flops)
    const store = old ?? newStore(execution, analysis, plan, keepQ)
    const { graph, table } = scheduleOf(analysis.fronts, plan, rhs?.cols ?? 0)
    const job = jobOf(a, analysis, { ...request, execution }, store, table)
    const threads = execute(execution, PROGRAM, graph, job, request.onProgress)
    if (job.counters[HAS_RUN_OUT]) return undefined
    return { execution, analysis, store, ...listsOf(analysis, store), rhs: copyOf(job.rhs), bytes, threads }
  }
  const isReusable = spent?.analysis === analysis && spent.rhs.cols === (rhs?.cols ?? 0)
  return attempt(SLACK, isReusable ? spent.store : undefined) ?? (attempt(Infinity) as Pass)
}

function jobOf(a: SparseMatrix, analysis: QrAnalysis, request: Request, store: Store, table: Int32Array): QrJob {
  const { execution, toleranceOf } = request
  const { rows, order, fronts } = analysis
  const values = allocateFor(execution, rows.source.length)
  values.set(a.values)
  const extra = request.rhs?.cols ?? 0
  const rhs = view(a.dtype, a.rows, extra, allocateFor(execution, a.rows * extra))
  if (request.rhs) copyInto(request.rhs, rhs)
  const tolerances = sharedArray(Float64Array, a.cols)
  for (let k = 0; k < a.cols; k++) tolerances[k] = toleranceOf(order[k])
  return {
    ...{ kind: 'qr', store, rows, values, rhs, tolerances, table },
    work: allocateFor(execution, store.plan.workEntries),
    ownSlots: sharedArray(Int32Array, a.rows),
    childSlots: sharedArray(Int32Array, fronts.boundary.length),
    counters: sharedArray(Int32Array, 2),
  }
}

function listsOf({ order, fronts }: QrAnalysis, store: Store): Pick<Pass, 'independent' | 'dependent' | 'homes'> {
  const [independent, dependent, homes] = [0, 1, 2].map(() => new Int32Array(order.length))
  let [rank, nullity] = [0, 0]
  for (let f = 0; f < fronts.count; f++) {
    const shape = shapeOf(store, f)
    for (let j = 0; j < shape.pivots; j++) {
      const column = order[store.pivotAt[fronts.firstColumn[f] + j]]
      if (j >= rankOf(store, shape)) dependent[nullity++] = column
      else {
        homes[rank] = store.homes[store.plan.rowsAt[f] + j]
        independent[rank++] = column
      }
    }
  }
  return {
    independent: independent.slice(0, rank),
    dependent: dependent.slice(0, nullity),
    homes: homes.slice(0, rank),
  }
}
