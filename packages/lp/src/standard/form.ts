/** The form that the iteration works on: scaled, and with a slack variable for each row that is no equation. */
import { fromBlocks, sparse } from '@cholla/sparse'
import type { Model, RealMatrix } from '../model/model.ts'
import { placesWhere, tabulate } from '../vectors.ts'
import { scalesOf } from './scaling.ts'

/** Minimise cᵀ x subject to A x = b, and `sign[k]` x[`column[k]`] ≥ `limit[k]` for each finite bound k. */
export interface Standard {
  readonly a: RealMatrix
  readonly b: Float64Array
  readonly c: Float64Array
  readonly offset: number
  readonly bounds: { readonly column: Int32Array; readonly sign: Int8Array; readonly limit: Float64Array }
  /** The model's x and duals. */
  primal(x: Float64Array): Float64Array
  dual(y: Float64Array): Float64Array
}

export function standardOf({ a, cost, offset, rows, columns }: Model): Standard {
  const { rowScale, columnScale } = scalesOf(a)
  const values = a.values.slice()
  for (let j = 0, p = 0; j < a.cols; j++)
    for (; p < a.colPtr[j + 1]; p++) values[p] *= rowScale[a.rowIndex[p]] * columnScale[j]
  const open = placesWhere(a.rows, (i) => rows.lower[i] < rows.upper[i])
  const slacks = sparse({
    rows: a.rows,
    cols: open.length,
    row: open,
    col: open.map((_, k) => k),
    values: new Float64Array(open.length).fill(-1),
  })

  const [column, sign, limit]: number[][] = [[], [], []]
  const addBound = (j: number, side: number, bound: number): void => {
    if (!Number.isFinite(bound)) return
    column.push(j)
    sign.push(side)
    limit.push(side * bound)
  }
  const c = new Float64Array(a.cols + open.length)
  for (let j = 0; j < a.cols; j++) {
    c[j] = cost[j] * columnScale[j]
    addBound(j, 1, columns.lower[j] / columnScale[j])
    addBound(j, -1, columns.upper[j] / columnScale[j])
  }
  // A slack is measured from the side of its row that is nearer to zero.
  const b = rows.lower.map((from, i) => {
    const side = Math.abs(from) < Math.abs(rows.upper[i]) ? from : rows.upper[i]
    return Number.isFinite(side) ? side * rowScale[i] : 0
  })
  open.forEach((i, k) => {
    addBound(a.cols + k, 1, rows.lower[i] * rowScale[i] - b[i])
    addBound(a.cols + k, -1, rows.upper[i] * rowScale[i] - b[i])
  })
  return {
    ...{ a: fromBlocks([[{ ...a, values }, slacks]]), b, c, offset },
    bounds: { column: new Int32Array(column), sign: new Int8Array(sign), limit: new Float64Array(limit) },
    primal: (x) => tabulate(a.cols, (j) => columnScale[j] * x[j]),
    dual: (y) => tabulate(a.rows, (i) => rowScale[i] * y[i]),
  }
}
