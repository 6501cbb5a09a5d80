/** Small steps on the rows of a block of right-hand sides. */
import type { DenseMatrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'

/** Multiplies row i of a compact matrix by `scale[i]`, in place. */
export function scaleRows<M extends DenseMatrix>(x: M, scale: Float64Array): M {
  const { data } = x
  const width = widthOf(x.dtype)
  for (let at = 0; at < data.length; ) {
    for (let i = 0; i < scale.length; i++) for (let part = 0; part < width; part++) data[at++] *= scale[i]
  }
  return x
}

/** Row i of `local` becomes row `rows[i]` of `whole`, or the reverse. */
export function moveRows(local: DenseMatrix, direction: 'from' | 'to', whole: DenseMatrix, rows: Int32Array): void {
  const width = widthOf(local.dtype)
  for (let j = 0; j < local.cols; j++) {
    for (let i = 0, here = width * (local.offset + j * local.ld); i < local.rows; i++) {
      const there = width * (whole.offset + rows[i] + j * whole.ld)
      for (let part = 0; part < width; part++, here++) {
        if (direction === 'from') local.data[here] = whole.data[there + part]
        else whole.data[there + part] = local.data[here]
      }
    }
  }
}

/** For a compact complex matrix. */
export function conjugate({ rows, cols, data, offset }: DenseMatrix): void {
  for (let at = 2 * offset + 1, end = 2 * (offset + rows * cols); at < end; at += 2) data[at] = 0 - data[at]
}
