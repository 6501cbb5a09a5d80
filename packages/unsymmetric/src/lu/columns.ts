/** Plain loops on dense columns, for fronts and for a band. */
import type { DenseMatrix, Values } from '@cholla/core'
import { block, widthOf } from '@cholla/core/internal'
import { divideColumn } from '@cholla/dense/internal'

/** |re| + |im| of entry `at`. */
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
