/** Where a square matrix has its nonzeros. For a full dense matrix each of these looks at about n entries. */
import type { BandMatrix, DenseMatrix, SparseMatrix } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
import { allocateIndices, csc } from '@cholla/sparse/internal'
import { band } from '@cholla/storage'

export type Bandwidths = readonly [below: number, above: number]

/** A(rows, columns) is upper triangular, with no zero on its diagonal. */
export interface TriangularOrder {
  readonly rows: Int32Array
  readonly columns: Int32Array
}

/** As in MATLAB, a band is worth treating as one when half of it is nonzero. */
const BAND_DENSITY = 0.5

export function isNonzero({ dtype, data, offset, ld }: DenseMatrix, i: number, j: number): boolean {
  const at = offset + i + j * ld
  return widthOf(dtype) === 1 ? data[at] !== 0 : data[2 * at] !== 0 || data[2 * at + 1] !== 0
}

export function denseBandwidths(a: DenseMatrix): Bandwidths {
  let [below, above] = [0, 0]
  for (let j = 0; j < a.cols; j++) {
    for (let i = a.rows - 1; i > j + below; i--) if (isNonzero(a, i, j)) below = i - j
    for (let i = 0; i < j - above; i++) if (isNonzero(a, i, j)) above = j - i
  }
  return [below, above]
}

/** Whether the band leaves out most of the matrix. */
export function isNarrow(n: number, [below, above]: Bandwidths): boolean {
  return 2 * (below + above) < n
}

/** Whether the stored entries of `a` make a narrow band that is well filled. */
export function isBanded(a: SparseMatrix, bandwidths: Bandwidths): boolean {
  const [below, above] = bandwidths
  const places = a.rows * (below + above + 1) - (below * (below + 1) + above * (above + 1)) / 2
  const whole: Bandwidths = a.symmetry === 'general' ? bandwidths : [below, below]
  return isNarrow(a.rows, whole) && a.rowIndex.length >= BAND_DENSITY * places
}

/** The whole band of `a` as a sparse matrix, zeros included. */
export function bandOfDense(a: DenseMatrix, [below, above]: Bandwidths): SparseMatrix {
  const { dtype, rows: n } = a
  const width = widthOf(dtype)
  const colPtr = allocateIndices(n + 1)
  for (let j = 0; j < n; j++) colPtr[j + 1] = colPtr[j] + Math.min(n - 1, j + below) - Math.max(0, j - above) + 1
  const [rowIndex, values] = [allocateIndices(colPtr[n]), allocate(dtype, colPtr[n])]
  for (let j = 0; j < n; j++) {
    for (let p = colPtr[j], i = Math.max(0, j - above); p < colPtr[j + 1]; p++, i++) {
      rowIndex[p] = i
      for (let part = 0; part < width; part++)
        values[width * p + part] = a.data[width * (a.offset + i + j * a.ld) + part]
    }
  }
  return csc(dtype, { rows: n, cols: n, colPtr, rowIndex }, values, 'general')
}

export function bandOfLower({ dtype, rows, colPtr, rowIndex, values }: SparseMatrix, bandwidth: number): BandMatrix {
  const width = widthOf(dtype)
  const data = allocate(dtype, (bandwidth + 1) * rows)
  for (let j = 0; j < rows; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      for (let part = 0; part < width; part++)
        data[width * (rowIndex[p] + j * bandwidth) + part] = values[width * p + part]
    }
  }
  return band({ rows, bandwidth, data, dtype, triangle: 'lower' })
}

/** Takes a column with one nonzero left, and that row, for as long as there is one. */
export function triangularOrder(a: DenseMatrix): TriangularOrder | undefined {
  const n = a.rows
  const countIn = (j: number, enough: number): number => {
    let count = 0
    for (let i = 0; i < n && count < enough; i++) if (isNonzero(a, i, j)) count++
    return count
  }
  let first = 0
  while (first < n && countIn(first, 2) !== 1) first++
  if (first === n) return undefined
  const counts = new Int32Array(n).map((_, j) => countIn(j, n))
  const [rows, columns, isTaken] = [new Int32Array(n), new Int32Array(n), new Uint8Array(n)]
  for (let k = 0; k < n; k++) {
    columns[k] = counts.indexOf(1)
    if (columns[k] < 0) return undefined
    rows[k] = isTaken.findIndex((taken, i) => !taken && isNonzero(a, i, columns[k]))
    isTaken[rows[k]] = 1
    for (let j = 0; j < n; j++) if (isNonzero(a, rows[k], j)) counts[j]--
  }
  return { rows, columns }
}
