/** Threshold partial pivoting in a few columns of a front. */
import type { DenseMatrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { eliminateColumn, exchange, sizeOf } from '../columns.ts'
import type { Front } from './front.ts'

const NONE = -1

/**
 * Eliminates as many of columns `first` to `end` − 1 as pass, and gives the pivots that the front then has. The columns
 * that fail come last, updated. Rows are exchanged in these columns alone.
 */
export function pivotColumns(front: Front, first: number, end: number, threshold: number): number {
  const { panel, lists, rowsAt, columnsAt, swapsAt } = front
  let k = first
  for (let j = first, failures = 0; k + failures < end; j = j + 1 < end ? j + 1 : k) {
    const i = pivotRow(panel, k, j, threshold)
    failures = i === NONE ? failures + 1 : 0
    if (i === NONE) continue
    if (j !== k) {
      exchange(panel, panel.offset + j * panel.ld, panel.offset + k * panel.ld, 1, panel.rows)
      exchangeNames(lists, columnsAt + j, columnsAt + k)
    }
    if (i !== k) {
      exchange(panel, panel.offset + i + first * panel.ld, panel.offset + k + first * panel.ld, panel.ld, end - first)
      exchangeNames(lists, rowsAt + i, rowsAt + k)
    }
    lists[swapsAt + k] = i
    eliminateColumn(panel, k++, end)
  }
  return k
}

/**
 * The diagonal if it passes, since that keeps the zeros of a supernode, or else the largest candidate. A column of
 * zeros passes too, and so does NaN: they are reported when the pivots are recorded, in an order that no thread affects.
 */
function pivotRow(panel: DenseMatrix, k: number, j: number, threshold: number): number {
  const { data, rows, cols } = panel
  const width = widthOf(panel.dtype)
  const column = panel.offset + j * panel.ld
  let best = j
  let largest = 0
  for (let i = k; i < rows; i++) {
    const size = sizeOf(data, width, column + i)
    if (!(size > largest)) continue
    largest = size
    if (i < cols) best = i
  }
  const passes = (i: number): boolean => !(sizeOf(data, width, column + i) / largest < threshold)
  return passes(j) ? j : passes(best) ? best : NONE
}

function exchangeNames(lists: Int32Array, here: number, there: number): void {
  const held = lists[here]
  lists[here] = lists[there]
  lists[there] = held
}
