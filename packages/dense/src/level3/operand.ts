import type { DenseMatrix } from '@cholla/core'
import { block } from '@cholla/core/internal'
import type { Operation } from '@cholla/kernels'

/** op(A), as a matrix that can be cut into blocks. */
export interface Operated {
  readonly matrix: DenseMatrix
  readonly operation: Operation
}

export function plain(matrix: DenseMatrix): Operated {
  return { matrix, operation: 'none' }
}

export function transposeOf(matrix: DenseMatrix): Operated {
  return { matrix, operation: 'transpose' }
}

export function adjointOf(matrix: DenseMatrix): Operated {
  return { matrix, operation: 'adjoint' }
}

export function columnsOf({ matrix, operation }: Operated): number {
  return operation === 'none' ? matrix.cols : matrix.rows
}

export function blockOf(
  { matrix, operation }: Operated,
  row: number,
  col: number,
  rows: number,
  cols: number,
): Operated {
  const part = operation === 'none' ? block(matrix, row, col, rows, cols) : block(matrix, col, row, cols, rows)
  return { matrix: part, operation }
}

/** Near the middle, and a multiple of every register tile. For sizes above 8. */
export function halfOf(size: number): number {
  return ((size >> 1) + 7) & -8
}
