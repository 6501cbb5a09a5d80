/** Small operations on full storage, which the factor object and the in-place routines share. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { block, flopWeight, widthOf } from '@cholla/core/internal'
import { type Execution, scaledTo } from '../execution.ts'
import type { ColumnReader } from './residual.ts'

/** With fewer right-hand sides than this, copying them and the factor into shared memory costs what threads gain. */
const SHARED_COLUMNS = 128

/** `execution`, on one thread unless a solve for `b` repays a copy into shared memory. */
export function scaledToSolve(execution: Execution, { dtype, rows, cols }: DenseMatrix): Execution {
  return scaledTo(execution, cols < SHARED_COLUMNS ? 0 : flopWeight(dtype) * rows * rows * cols)
}

/** The real part of entry (j, j). */
export function diagonalOf({ dtype, data, offset, ld }: DenseMatrix, j: number): number {
  return data[widthOf(dtype) * (offset + j * (ld + 1))]
}

export function triangleReader(a: DenseMatrix, triangle: Triangle): ColumnReader {
  if (triangle === 'lower') return (j) => ({ first: j, entries: block(a, j, j, a.rows - j, 1) })
  return (j) => ({ first: 0, entries: block(a, 0, j, j + 1, 1) })
}
