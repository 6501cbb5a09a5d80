/** The members of a batch are blocks of equal width that stand side by side in one wide matrix. */
import type { DenseMatrix, ErrorCode, Values } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'

/** A member of a batch that has no result. */
export interface BatchFailure {
  /** Its place in the batch, from 0. */
  readonly matrix: number
  /** What a single call would have thrown: `NOT_POSITIVE_DEFINITE`, `NON_FINITE` or `NOT_SYMMETRIC`. */
  readonly code: ErrorCode
  /** With `NOT_POSITIVE_DEFINITE`: the pivot that failed, from 0. */
  readonly index?: number
}

/** A chunk of this many entries stays in the second cache between its copy into the scratch and its use. */
const CHUNK_ENTRIES = 8192

/** How many members of this size go into the scratch at once. */
export function chunkLength(entries: number): number {
  return Math.ceil(CHUNK_ENTRIES / entries)
}

/** `count` members of `cols` columns each, from the `first`. */
export function membersOf(batch: DenseMatrix, cols: number, first: number, count = 1): DenseMatrix {
  return block(batch, 0, first * cols, batch.rows, count * cols)
}

/** Room for a compact copy of `a` in `values`, from entry `first`. */
export function roomFor(a: DenseMatrix, values: Values, first = 0): DenseMatrix {
  return view(a.dtype, a.rows, a.cols, values, first)
}

/** Fills a compact member with NaN, so that it cannot pass for a result. */
export function spoil({ dtype, rows, cols, data, offset }: DenseMatrix): void {
  data.fill(Number.NaN, widthOf(dtype) * offset, widthOf(dtype) * (offset + rows * cols))
}
