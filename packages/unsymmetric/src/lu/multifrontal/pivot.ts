/** Threshold partial pivoting in a few columns of a front. */
import type { DenseMatrix, Values } from '@cholla/core'
import { block, widthOf } from '@cholla/core/internal'
import { divideColumn } from '@cholla/dense/internal'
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

export function sizeOf(data: Values, width: number, at: number): number {
  return width === 1 ? Math.abs(data[at]) : Math.abs(data[2 * at]) + Math.abs(data[2 * at + 1])
}

/** Column k becomes that of L, and columns k + 1 to `end` − 1 lose their multiples of it. */
export function eliminateColumn(panel: DenseMatrix, k: number, end: number): void {
  const { data, ld } = panel
  const width = widthOf(panel.dtype)
  const pivot = width * (panel.offset + k + k * ld)
  const last = pivot + width * (panel.rows - k)
  if (sizeOf(data, width, pivot / width) === 0) return
  divideColumn(block(panel, k + 1, k, panel.rows - k - 1, 1), data[pivot], width === 2 ? data[pivot + 1] : 0)
  for (let j = k + 1, apart = width * ld; j < end; j++, apart += width * ld) {
    const re = data[pivot + apart]
    if (width === 1) {
      if (re !== 0) for (let at = pivot + 1; at < last; at++) data[at + apart] -= data[at] * re
      continue
    }
    const im = data[pivot + apart + 1]
    for (let at = pivot + 2; at < last; at += 2) {
      data[at + apart] -= data[at] * re - data[at + 1] * im
      data[at + apart + 1] -= data[at] * im + data[at + 1] * re
    }
  }
}

/** Exchanges `count` entries, `stride` apart, from `here` on with those from `there` on. */
export function exchange(
  { data, dtype }: DenseMatrix,
  here: number,
  there: number,
  stride: number,
  count: number,
): void {
  const width = widthOf(dtype)
  const apart = width * (there - here)
  for (let part = 0; part < width; part++) {
    for (let k = 0, at = width * here + part; k < count; k++, at += width * stride) {
      const held = data[at]
      data[at] = data[at + apart]
      data[at + apart] = held
    }
  }
}

function exchangeNames(lists: Int32Array, here: number, there: number): void {
  const held = lists[here]
  lists[here] = lists[there]
  lists[there] = held
}
