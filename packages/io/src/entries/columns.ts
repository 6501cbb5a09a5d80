import type { Matrix, Values } from '@cholla/core'
import { findEntry } from '@cholla/sparse/internal'

/** The stored entries of a dense or sparse matrix, by their positions in `values`. */
export interface Columns {
  readonly count: number
  readonly values: Values
  start(j: number): number
  end(j: number): number
  rowAt(position: number, j: number): number
  /** The position of entry (i, j), or −1 if it is not stored. */
  find(i: number, j: number): number
}

/** A sparse matrix must have sorted columns without duplicates. */
export function columnsOf(a: Matrix): Columns {
  if (a.format === 'csc') {
    return {
      count: a.cols,
      values: a.values,
      start: (j) => a.colPtr[j],
      end: (j) => a.colPtr[j + 1],
      rowAt: (position) => a.rowIndex[position],
      find: (i, j) => findEntry(a, i, j),
    }
  }
  const start = (j: number): number => a.offset + j * a.ld
  return {
    count: a.cols,
    values: a.data,
    start,
    end: (j) => start(j) + a.rows,
    rowAt: (position, j) => position - start(j),
    find: (i, j) => start(j) + i,
  }
}

export function forEachEntry(columns: Columns, visit: (i: number, j: number, position: number) => void): void {
  for (let j = 0; j < columns.count; j++) {
    for (let position = columns.start(j), end = columns.end(j); position < end; position++) {
      visit(columns.rowAt(position, j), j, position)
    }
  }
}
