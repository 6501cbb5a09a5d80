import type { DenseMatrix, DType, Values } from '@cholla/core'
import { view } from '@cholla/core/internal'

/** Columns a multiple of this many entries apart crowd into a few sets of the first cache. */
const CROWDED = 32

/** A leading dimension for `rows`, at most 8 more, whose columns spread over the cache. */
function paddedRows(rows: number): number {
  return rows % CROWDED === 0 ? rows + 8 : rows
}

/**
 * Room in `values`, from entry `first`, for a copy of `a`. It ends within `(a.rows + 10) * a.cols` entries.
 * Its columns start at even or odd entries as those of `a` do: V8 copies shared memory by words only when both
 * sides are aligned alike, and otherwise by bytes, which matters for `float32`.
 */
export function viewLike<D extends DType>(a: DenseMatrix<D>, values: Values<D>, first: number): DenseMatrix<D> {
  const ld = a.ld === a.rows ? a.ld : paddedRows(a.rows) // A compact matrix is copied in one piece.
  return view(a.dtype, a.rows, a.cols, values, first + ((first ^ a.offset) & 1), ld + ((ld ^ a.ld) & 1))
}
