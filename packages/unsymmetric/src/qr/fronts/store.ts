/** What a multifrontal QR factorization leaves behind, as every thread sees it. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { bytesPerEntry, view } from '@cholla/core/internal'
import { allocateFor, type Execution } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { rowCount as columnCount, type Fronts, pivotCount } from '@cholla/symbolic/internal'
import type { QrAnalysis } from '../analysis/analyze.ts'
import type { QrPlan } from '../analysis/plan.ts'
import { blockWidth } from '../analysis/shapes.ts'

export interface Store {
  readonly dtype: DType
  readonly fronts: Fronts
  readonly plan: QrPlan
  /** For each column of each front, the rows that reach it: those below are zero. */
  readonly stair: Int32Array
  /** For each column of each front and one more, the reflections before it, which is the row where its own starts. */
  readonly rowAt: Int32Array
  /** For each row of each front, the row of b that holds its part of Qᴴ b. */
  readonly homes: Int32Array
  /** The pivots of each front as R has them: the independent ones, and then the dependent ones from the last back. */
  readonly pivotAt: Int32Array
  /** A dense block for each front. */
  readonly upper: Values
  /** The blocks of reflections and where each starts, unless Q is discarded. */
  readonly kept: { readonly values: Values; readonly starts: Float64Array } | undefined
}

/** A front's place in the arrays of a store, and its shape. */
export interface Shape {
  readonly f: number
  readonly pivots: number
  readonly cols: number
  readonly width: number
  /** Where it starts in `stair` and `rowAt`. */
  readonly at: number
}

export function shapeOf({ fronts }: Store, f: number): Shape {
  const cols = columnCount(fronts, f)
  return { f, pivots: pivotCount(fronts, f), cols, width: blockWidth(cols), at: listStart(fronts, f) }
}

function listStart({ firstColumn, boundaryPtr }: Fronts, f: number): number {
  return firstColumn[f] + boundaryPtr[f] + f
}

/** Once a front is assembled. */
export function rowsOf({ stair }: Store, { at, cols }: Shape): number {
  return stair[at + cols - 1]
}

/** The independent pivots of a front, once they are eliminated. */
export function rankOf({ rowAt }: Store, { at, pivots }: Shape): number {
  return rowAt[at + pivots]
}

/** The room for a front's rows of R. Its columns are those of `pivotAt`, and then the boundary. */
export function upperOf({ dtype, upper, plan }: Store, { f, pivots, cols }: Shape): DenseMatrix {
  return view(dtype, Math.min(pivots, plan.capacity[f]), cols, upper, plan.upperAt[f])
}

export function newStore(execution: Execution, { fronts }: QrAnalysis, plan: QrPlan, keepQ: boolean): Store {
  const { count } = fronts
  return {
    ...{ dtype: execution.kernels.dtype, fronts, plan },
    stair: sharedArray(Int32Array, listStart(fronts, count)),
    rowAt: sharedArray(Int32Array, listStart(fronts, count)),
    homes: sharedArray(Int32Array, plan.rowsAt[count]),
    pivotAt: sharedArray(Int32Array, fronts.firstColumn[count]),
    upper: allocateFor(execution, plan.upperAt[count]),
    kept: keepQ
      ? {
          values: allocateFor(execution, plan.reflectorEntries),
          starts: sharedArray(Float64Array, plan.blocksAt[count]),
        }
      : undefined,
  }
}

/** The memory of a store, of the analysis and of the work space. */
export function bytesFor(dtype: DType, { fronts, rows }: QrAnalysis, plan: QrPlan, keepQ: boolean): number {
  const { count } = fronts
  const entries = plan.upperAt[count] + plan.workEntries + (keepQ ? plan.reflectorEntries : 0) + rows.source.length
  const indices = 5 * listStart(fronts, count) + 3 * plan.rowsAt[count] + 3 * rows.source.length
  return bytesPerEntry(dtype) * entries + 4 * indices
}
