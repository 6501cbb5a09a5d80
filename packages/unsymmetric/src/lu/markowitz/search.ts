/** Markowitz's choice of a pivot, in Zlatev's form: the least (r − 1)(c − 1) in a few of the shortest lines. */
import type { Settings } from '../options.ts'
import type { Active } from './active.ts'
import { NONE } from './buckets.ts'

export class PivotSearch {
  row: number = NONE
  column: number = NONE
  private cost = 0
  /** The pivot's share of the largest entry in its column, which settles ties. */
  private share = 0

  constructor(
    private readonly active: Active,
    private readonly settings: Settings,
    private readonly threshold: number,
  ) {}

  /** Takes the pivot of an earlier factorization, if it passes again. */
  repeat(row: number, column: number): boolean {
    const { columns, columnBuckets } = this.active
    this.reset()
    if (!columnBuckets.has(column)) return false
    for (let at = columns.start[column], end = at + columns.length[column]; at < end; at++) {
      if (columns.index[at] === row) this.consider(row, column, at)
    }
    return this.row !== NONE
  }

  /** False if nothing but zeros is left. */
  find(): boolean {
    const { order, columnBuckets, rowBuckets } = this.active
    const { search, searchRows } = this.settings
    this.reset()
    for (let count = 1, left = searchRows; count <= order; count++) {
      // No line of this length or more can offer less.
      const least = (count - 1) * (count - 1)
      if (search !== 'row' || count === 1) {
        for (let j = columnBuckets.first[count]; j !== NONE; j = columnBuckets.next[j]) {
          this.searchColumn(j)
          if (this.row !== NONE && (--left <= 0 || this.cost <= least)) return true
        }
      }
      if (search !== 'column' || count === 1) {
        for (let i = rowBuckets.first[count]; i !== NONE; i = rowBuckets.next[i]) {
          this.searchRow(i)
          if (this.row !== NONE && (--left <= 0 || this.cost <= least)) return true
        }
      }
    }
    return this.row !== NONE
  }

  private reset(): void {
    this.row = NONE
    this.cost = Infinity
  }

  private searchColumn(j: number): void {
    const { start, length, index } = this.active.columns
    for (let at = start[j], end = at + length[j]; at < end; at++) this.consider(index[at], j, at)
    this.active.work += length[j]
  }

  private searchRow(i: number): void {
    const { rows, columns } = this.active
    for (let at = rows.start[i], end = at + rows.length[i]; at < end; at++) {
      const j = rows.index[at]
      if ((rows.length[i] - 1) * (columns.length[j] - 1) > this.cost) continue
      this.consider(i, j, columns.find(j, i))
      this.active.work += columns.length[j]
    }
  }

  private consider(i: number, j: number, at: number): void {
    const { active } = this
    const cost = (active.rows.length[i] - 1) * (active.columns.length[j] - 1)
    const size = active.sizeAt(at)
    if (cost > this.cost || size === 0) return
    const share = size / active.largestIn(j)
    // A pivot that changes no other entry causes no growth, however small it is.
    if ((share < this.threshold && cost > 0) || (cost === this.cost && share <= this.share)) return
    this.row = i
    this.column = j
    this.cost = cost
    this.share = share
  }
}
