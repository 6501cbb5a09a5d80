import type { RealMatrix } from '../model/model.ts'

/** New bounds that a row has given its columns. `side` is 1 for a lower bound. */
export interface Tightening {
  readonly row: number
  readonly columns: { readonly j: number; readonly entry: number; readonly side: 1 | -1 }[]
}

/** Makes y, in place, the duals from before the tightenings: each row takes over the reduced costs that press against its bounds. */
export function undoTightenings(
  { colPtr, rowIndex, values }: RealMatrix,
  tightenings: readonly Tightening[],
  y: Float64Array,
  cost?: Float64Array,
): Float64Array {
  for (const { row, columns } of tightenings.slice().reverse()) {
    let dual = 0
    for (const { j, entry, side } of columns) {
      let reduced = cost?.[j] ?? 0
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) reduced -= values[p] * y[rowIndex[p]]
      if (side * reduced > 0 && Math.abs(reduced / entry) > Math.abs(dual)) dual = reduced / entry
    }
    y[row] += dual
  }
  return y
}
