import type { DType, Values } from './dtype.ts'

/**
 * A column-major view. Entry (i, j) is entry `offset + i + j * ld` of `data`. Both `offset` and `ld` count entries,
 * so a complex entry starts at twice that position.
 */
export interface DenseMatrix<D extends DType = DType> {
  readonly format: 'dense'
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly data: Values<D>
  readonly offset: number
  readonly ld: number
}

/** How a sparse matrix is stored. Unless it is general, the lower triangle stands for the whole. */
export type Symmetry = 'general' | 'symmetric' | 'hermitian'

/**
 * Compressed sparse columns. Column j holds entries `colPtr[j]` to `colPtr[j + 1] - 1` of `rowIndex` and `values`.
 * Unless `symmetry` is `'general'`, only the lower triangle is stored.
 */
export interface SparseMatrix<D extends DType = DType> {
  readonly format: 'csc'
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly colPtr: Int32Array
  readonly rowIndex: Int32Array
  readonly values: Values<D>
  readonly symmetry: Symmetry
}

/** A dense or sparse matrix. */
export type Matrix<D extends DType = DType> = DenseMatrix<D> | SparseMatrix<D>

/** One half of a square matrix, with the diagonal. */
export type Triangle = 'lower' | 'upper'

export const TRIANGLES: readonly Triangle[] = ['lower', 'upper']

export const OPERATIONS = ['none', 'transpose', 'adjoint'] as const

/** A vector of entries. For a complex dtype it holds twice as many numbers, interleaved. */
export type Vector = ArrayLike<number>
