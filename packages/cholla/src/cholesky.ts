import type { CholeskyFactor, DenseMatrix, DType, Matrix, SparseMatrix } from '@cholla/core'
import { type DenseCholeskyOptions, denseCholesky } from '@cholla/dense'
import { type SparseCholeskyOptions, sparseCholesky } from '@cholla/numeric'
import { notAMatrix } from '@cholla/sparse/internal'
import { CHOLESKY_KEYS, type CholeskyOptions, checkOptionKeys, refuseSparseOptions } from './options.ts'

/** Factors a positive definite matrix as A(p, p) = L Lᴴ, for many solves. `a` is left as it was. */
export function cholesky<D extends DType>(
  a: DenseMatrix<D>,
  options?: DenseCholeskyOptions,
): CholeskyFactor<DenseMatrix<D>>
export function cholesky<D extends DType>(
  a: SparseMatrix<D>,
  options?: SparseCholeskyOptions,
): CholeskyFactor<SparseMatrix<D>>
export function cholesky<D extends DType>(a: Matrix<D>, options?: CholeskyOptions): CholeskyFactor<Matrix<D>>
export function cholesky(a: Matrix, options?: CholeskyOptions): CholeskyFactor {
  if (options !== undefined) checkOptionKeys('cholesky', options, CHOLESKY_KEYS)
  if (a?.format === 'csc') return sparseCholesky(a, options)
  if (a?.format !== 'dense') throw notAMatrix('A', a)
  if (options !== undefined) refuseSparseOptions(options)
  return denseCholesky(a, options)
}
