import { copyNumbers, widthOf } from '@cholla/core/internal'
import { inversePermutation } from '@cholla/sparse/internal'
import type { Lines, Triangles } from './triangles.ts'

/**
 * Fronts take pivots in a postorder of the caller's order of `columns`. This puts them back in that order itself, unless
 * pivoting has tied them together in a way that would leave L or U no triangle.
 */
export function reorder(triangles: Triangles, columns: Int32Array): void {
  const { rowOrder, columnOrder, pivots, lower, upper } = triangles
  const placeOf = inversePermutation(columnOrder)
  const sequence = columns.map((column) => placeOf[column])
  if (sequence.every((from, k) => from === k)) return
  const rows = sequence.map((from) => rowOrder[from])
  if (!isTriangular(lower, sequence, rows) || !isTriangular(upper, sequence, columns)) return
  const width = widthOf(triangles.dtype)
  const before = pivots.slice()
  for (const [k, from] of sequence.entries()) copyNumbers(before, width * from, pivots, width * k, width)
  rowOrder.set(rows)
  columnOrder.set(columns)
  for (const lines of [lower, upper]) moveLines(lines, sequence, width)
}

function isTriangular({ start, index }: Lines, sequence: Int32Array, order: Int32Array): boolean {
  const placeOf = inversePermutation(order)
  return sequence.every((from, k) => index.subarray(start[from], start[from + 1]).every((id) => placeOf[id] > k))
}

function moveLines({ start, index, values }: Lines, sequence: Int32Array, width: number): void {
  const used = start[sequence.length]
  const before = { start: start.slice(), index: index.slice(0, used), values: values.slice(0, width * used) }
  for (const [k, from] of sequence.entries()) {
    const [first, end] = [before.start[from], before.start[from + 1]]
    index.set(before.index.subarray(first, end), start[k])
    copyNumbers(before.values, width * first, values, width * start[k], width * (end - first))
    start[k + 1] = start[k] + end - first
  }
}
