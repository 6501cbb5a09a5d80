/**
 * L and U, which every method fills pivot by pivot. Indices are those of A, so a line can be stored before the order
 * of the later pivots is known. Exact zeros are left out.
 */
import { ChollaError, type DType, type Values } from '@cholla/core'
import { allocate, bytesPerEntry, checkFactorFits, type FactorLimit, MAX_INDEX, widthOf } from '@cholla/core/internal'
import { allocateIndices } from '@cholla/sparse/internal'

/** For each pivot, its column of L below the diagonal or its row of U beyond it, in no order. */
export interface Lines {
  readonly start: Int32Array
  index: Int32Array
  values: Values
}

/** (R A C)(rowOrder, columnOrder) = L U, where L has ones on its diagonal and U has the `pivots`. */
export interface Triangles {
  readonly dtype: DType
  readonly rowOrder: Int32Array
  readonly columnOrder: Int32Array
  readonly rowScale: Float64Array
  readonly columnScale: Float64Array
  readonly pivots: Values
  readonly lower: Lines
  readonly upper: Lines
  /** The pivots taken so far. The lines of the next one are open. */
  count: number
}

export function newTriangles(dtype: DType, n: number): Triangles {
  const lines = (): Lines => ({ start: allocateIndices(n + 2), index: allocateIndices(0), values: allocate(dtype, 0) })
  return {
    dtype,
    rowOrder: allocateIndices(n),
    columnOrder: allocateIndices(n),
    rowScale: new Float64Array(n).fill(1),
    columnScale: new Float64Array(n).fill(1),
    pivots: allocate(dtype, n),
    lower: lines(),
    upper: lines(),
    count: 0,
  }
}

/** Forgets the pivots from `count` on. */
export function rewind(triangles: Triangles, count: number): void {
  triangles.count = count
  for (const { start } of [triangles.lower, triangles.upper]) start[count + 1] = start[count]
}

export function entriesOf({ lower, upper, count }: Triangles): number {
  return lower.start[count] + upper.start[count] + count
}

/** The memory of `entries` in L and U, with the vectors of a factor of order n. */
export function bytesFor(dtype: DType, n: number, entries: number): number {
  return (4 + bytesPerEntry(dtype)) * entries + 32 * n
}

/** Makes room for `extra` more entries in each of L and U. Room that stays untouched takes no memory. */
export function reserve(triangles: Triangles, extra: number, limit: FactorLimit): void {
  const { dtype, count, lower, upper } = triangles
  if (lower.start[count] + extra <= lower.index.length && upper.start[count] + extra <= upper.index.length) return
  const unused = checkFactorFits(bytesFor(dtype, triangles.rowOrder.length, entriesOf(triangles) + 2 * extra), limit)
  for (const lines of [lower, upper]) {
    const used = lines.start[count]
    if (used + extra > MAX_INDEX) throw new ChollaError('TOO_LARGE', `L or U would have over ${MAX_INDEX} entries`)
    const room = Math.min(MAX_INDEX, used + extra + Math.floor(Math.min(used, unused / bytesFor(dtype, 0, 2))))
    if (room <= lines.index.length) continue
    const [index, values] = [allocateIndices(room), allocate(dtype, room)]
    index.set(lines.index.subarray(0, used))
    values.set(lines.values.subarray(0, widthOf(dtype) * used))
    lines.index = index
    lines.values = values
  }
}

/** Entries `data[from]`, `data[from + stride]`, … whose indices are `ids[first]` to `ids[end − 1]`. */
export interface Stretch {
  readonly data: Values
  readonly from: number
  readonly stride: number
  readonly ids: Int32Array
  readonly first: number
  readonly end: number
}

/** Adds to the open line of L or U. Gives the largest real or imaginary part, which is NaN if any is. */
export function append(triangles: Triangles, lines: Lines, { data, from, stride, ids, first, end }: Stretch): number {
  const { start, index, values } = lines
  let next = start[triangles.count + 1]
  let largest = 0
  if (widthOf(triangles.dtype) === 1) {
    for (let k = first, at = from; k < end; k++, at += stride) {
      const value = data[at]
      if (value === 0) continue
      index[next] = ids[k]
      values[next++] = value
      if (!(Math.abs(value) <= largest)) largest = Math.max(largest, Math.abs(value))
    }
  } else {
    for (let k = first, at = 2 * from; k < end; k++, at += 2 * stride) {
      const re = data[at]
      const im = data[at + 1]
      if (re === 0 && im === 0) continue
      index[next] = ids[k]
      values[2 * next] = re
      values[2 * next++ + 1] = im
      largest = Math.max(largest, Math.abs(re), Math.abs(im))
    }
  }
  start[triangles.count + 1] = next
  return largest
}

/** Closes the open lines, as those of the pivot `data[at]`. Gives its larger part. */
export function closePivot(triangles: Triangles, row: number, column: number, data: Values, at: number): number {
  const { pivots, lower, upper } = triangles
  const k = triangles.count++
  triangles.rowOrder[k] = row
  triangles.columnOrder[k] = column
  lower.start[k + 2] = lower.start[k + 1]
  upper.start[k + 2] = upper.start[k + 1]
  if (widthOf(triangles.dtype) === 1) {
    pivots[k] = data[at]
    return Math.abs(pivots[k])
  }
  pivots[2 * k] = data[2 * at]
  pivots[2 * k + 1] = data[2 * at + 1]
  return Math.max(Math.abs(pivots[2 * k]), Math.abs(pivots[2 * k + 1]))
}
