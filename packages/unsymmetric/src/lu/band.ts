/** LU of a narrow band with partial pivoting, in its natural order and with no analysis. */
import type { SparseMatrix } from '@cholla/core'
import { allocate, block, bytesPerEntry, checkFactorFits, view, widthOf } from '@cholla/core/internal'
import { eliminateColumn, exchange, sizeOf } from './columns.ts'
import type { Problem } from './problem.ts'

/** The diagonals below and above the main one that hold an entry. */
export function bandwidthsOf({
  colPtr,
  rowIndex,
}: Pick<SparseMatrix, 'colPtr' | 'rowIndex'>): [below: number, above: number] {
  let [below, above] = [0, 0]
  for (let j = 0; j + 1 < colPtr.length; j++) {
    if (colPtr[j] === colPtr[j + 1]) continue
    below = Math.max(below, rowIndex[colPtr[j + 1] - 1] - j)
    above = Math.max(above, j - rowIndex[colPtr[j]])
  }
  return [below, above]
}

/** The kernel must be all of A, with its rows in order. */
export function factorBand({ execution, kernel, scaled, recorder }: Problem): void {
  const { dtype } = execution.kernels
  const { colPtr, rowIndex, columns } = kernel
  const [n, width] = [columns.length, widthOf(dtype)]
  const [below, above] = bandwidthsOf(kernel)
  // Exchanges widen U by `below` diagonals. With each column one entry short, the band reads as a dense matrix.
  const reach = below + above
  const ld = below + reach
  checkFactorFits(bytesPerEntry(dtype) * (ld + 1) * n, recorder.settings)
  const data = allocate(dtype, (ld + 1) * n)
  const a = view(dtype, n, n, data, reach, ld)
  for (let j = 0; j < n; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const to = width * (reach + rowIndex[p] + j * ld)
      for (let part = 0; part < width; part++) data[to + part] = scaled.values[width * p + part]
    }
  }
  const rows = kernel.rows.slice()
  recorder.reserve(n * reach)
  for (let k = 0, end = 0, at = reach; k < n; k++, at += ld + 1) {
    const height = Math.min(below + 1, n - k)
    let best = 0
    for (let i = 1; i < height; i++) if (sizeOf(data, width, at + i) > sizeOf(data, width, at + best)) best = i
    end = Math.max(end, Math.min(n, k + best + above + 1))
    const row = rows[k + best]
    if (best > 0) exchange(a, at, at + best, ld, end - k)
    rows[k + best] = rows[k]
    eliminateColumn(block(a, k, k, height, end - k), 0, end - k)
    recorder.pivot(
      row,
      k,
      { data, from: at + 1, stride: 1, ids: rows, first: k + 1, end: k + height },
      { data, from: at + ld, stride: ld, ids: columns, first: k + 1, end },
    )
  }
}
