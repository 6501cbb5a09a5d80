/** The part of the kernel that is not eliminated yet: its entries by columns, and its pattern by rows. */
import type { Values } from '@cholla/core'
import { allocateIndices } from '@cholla/sparse/internal'
import type { Kernel } from '../prepare/kernel.ts'
import { Buckets } from './buckets.ts'
import { Pool } from './pool.ts'

const UNKNOWN = -1

export class Active {
  readonly columns: Pool
  readonly rows: Pool
  readonly columnBuckets: Buckets
  readonly rowBuckets: Buckets
  order: number
  entries = 0
  /** The entries that searches and updates have visited. */
  work = 0
  private readonly largest: Float64Array

  /** Explicit zeros are left out. */
  constructor({ columns, colPtr, rowIndex }: Kernel, values: Values, width: number) {
    const n = columns.length
    const [columnCounts, rowCounts] = [allocateIndices(n), allocateIndices(n)]
    for (let j = 0; j < n; j++) columnCounts[j] = colPtr[j + 1] - colPtr[j]
    for (let p = 0; p < rowIndex.length; p++) rowCounts[rowIndex[p]]++
    this.order = n
    this.columns = new Pool(columnCounts, width)
    this.rows = new Pool(rowCounts, 0)
    for (let j = 0; j < n; j++) {
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
        const re = values[width * p]
        const im = width === 2 ? values[2 * p + 1] : 0
        if (re !== 0 || im !== 0) this.insert(rowIndex[p], j, re, im)
      }
    }
    this.columnBuckets = new Buckets(this.columns.length)
    this.rowBuckets = new Buckets(this.rows.length)
    this.largest = new Float64Array(n).fill(UNKNOWN)
  }

  /** Column j must have room. */
  insert(i: number, j: number, re: number, im: number): void {
    const { columns, rows } = this
    const at = columns.start[j] + columns.length[j]++
    columns.index[at] = i
    columns.values[columns.width * at] = re
    if (columns.width === 2) columns.values[2 * at + 1] = im
    if (rows.length[i] === rows.room[i]) rows.widen(i, 1)
    rows.index[rows.start[i] + rows.length[i]++] = j
    this.entries++
  }

  /** |re| + |im| of the entry at a position in `columns`. */
  sizeAt(at: number): number {
    const { values, width } = this.columns
    return width === 1 ? Math.abs(values[at]) : Math.abs(values[2 * at]) + Math.abs(values[2 * at + 1])
  }

  largestIn(j: number): number {
    if (this.largest[j] !== UNKNOWN) return this.largest[j]
    let largest = 0
    for (let at = this.columns.start[j], end = at + this.columns.length[j]; at < end; at++) {
      const size = this.sizeAt(at)
      if (size > largest) largest = size
    }
    this.largest[j] = largest
    return largest
  }

  markChanged(j: number): void {
    this.largest[j] = UNKNOWN
    this.columnBuckets.move(j, this.columns.length[j])
  }
}
