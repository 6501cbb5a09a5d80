import type { Complex } from '@cholla/core'
import { allocateIndices } from '@cholla/sparse/internal'
import { entryAt, times } from '../scalars.ts'
import type { Width } from '../vectors.ts'
import { GrowingColumns, type WorkColumn } from './columns.ts'

/**
 * A lower triangle that is written by columns and read by rows, in order. Each column waits in the list of the row of
 * its next entry, as in Li, Saad and Chow's Crout ILU.
 */
export class GrowingTriangle extends GrowingColumns {
  /** The position of each column's first entry in the current row or below it. */
  readonly cursor: Int32Array
  /** The first column in each row's list, and the one after each column, or −1. */
  readonly first: Int32Array
  readonly next: Int32Array
  readonly #width: Width

  constructor(n: number, width: Width, capacity: number) {
    super(n, width, capacity)
    this.cursor = allocateIndices(n)
    this.first = allocateIndices(n).fill(-1)
    this.next = allocateIndices(n)
    this.#width = width
  }

  /** work −= T(j:, :) S(j, :)ᴴ, where T is this triangle and S is `other`. */
  subtractFrom(work: WorkColumn, other: GrowingTriangle, j: number): void {
    for (let k = other.first[j]; k >= 0; k = other.next[k]) {
      const { re, im } = entryAt(other.values, this.#width, other.cursor[k])
      work.subtract({ re, im: -im }, this, this.cursor[k], this.colPtr[k + 1])
    }
  }

  /**
   * Writes column j: `diagonal`, then `factor` times the entries of `work` in the first `count` of `rows`. Leaves row
   * j.
   */
  append(j: number, diagonal: Complex, factor: Complex, work: WorkColumn, rows: Int32Array, count: number): void {
    sortStart(rows, count)
    this.push(j, diagonal)
    for (let q = 0; q < count; q++) this.push(rows[q], times(factor, entryAt(work.values, this.#width, rows[q])))
    this.close(j)
    this.cursor[j] = this.colPtr[j]
    this.next[j] = this.first[j]
    for (let k = j, after = 0; k >= 0; k = after) {
      after = this.next[k]
      if (++this.cursor[k] === this.colPtr[k + 1]) continue
      const row = this.rowIndex[this.cursor[k]]
      this.next[k] = this.first[row]
      this.first[row] = k
    }
  }
}

/** Up to this many rows, insertion is faster than the call of `sort`. */
const SHORT_SORT = 32

function sortStart(rows: Int32Array, count: number): void {
  if (count > SHORT_SORT) rows.subarray(0, count).sort()
  else {
    for (let q = 1; q < count; q++) {
      const row = rows[q]
      let at = q
      for (; at > 0 && rows[at - 1] > row; at--) rows[at] = rows[at - 1]
      rows[at] = row
    }
  }
}
