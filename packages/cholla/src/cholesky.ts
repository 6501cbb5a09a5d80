import type { CholeskyFactor, DenseMatrix, DType, Matrix, SparseMatrix, StoredMatrix } from '@cholla/core'
import { checkOptionKeys, invalidArgument, optionsFor } from '@cholla/core/internal'
import {
  type DenseCholeskyFactor,
  type DenseCholeskyOptions,
  denseCholesky,
  type UpdatableCholeskyFactor,
} from '@cholla/dense'
import { FACTOR_KEYS } from '@cholla/dense/internal'
import { type SparseCholeskyFactor, type SparseCholeskyOptions, sparseCholesky } from '@cholla/numeric'
import { SPARSE_CHOLESKY_KEYS } from '@cholla/numeric/internal'
import { type StoredCholeskyOptions, storedCholesky } from '@cholla/storage'
import { type AnyMatrix, checkAnyMatrix } from './formats.ts'
import { type CholeskyOptions, refuseOrdering } from './options.ts'

/**
 * Factors a positive definite matrix in any storage format as A(p, p) = L Lᴴ, for many solves. `a` is left as it was.
 * The factor also inverts and samples, and a dense or sparse one can be updated.
 */
export function cholesky<D extends DType>(a: DenseMatrix<D>, options?: DenseCholeskyOptions): UpdatableCholeskyFactor<D>
export function cholesky<D extends DType>(a: SparseMatrix<D>, options?: SparseCholeskyOptions): SparseCholeskyFactor<D>
export function cholesky<M extends StoredMatrix>(a: M, options?: StoredCholeskyOptions): DenseCholeskyFactor<M>
export function cholesky<D extends DType>(a: Matrix<D>, options?: CholeskyOptions): CholeskyFactor<Matrix<D>>
export function cholesky<D extends DType>(a: AnyMatrix<D>, options?: CholeskyOptions): CholeskyFactor<AnyMatrix<D>>
export function cholesky(a: AnyMatrix, options?: CholeskyOptions): CholeskyFactor<AnyMatrix> {
  if (options !== undefined) checkOptionKeys(options, SPARSE_CHOLESKY_KEYS, 'cholesky')
  if (a?.format === 'csc') return sparseCholesky(a, options)
  if (options !== undefined) refuseOrdering(options)
  if (a?.format === 'dense') return denseCholesky(a, options && denseOptions(options))
  checkAnyMatrix(a)
  if (options?.triangle !== undefined && options.triangle !== a.triangle) {
    throw invalidArgument('triangle', `left out, or '${a.triangle}', the one that A stores`, options.triangle)
  }
  return storedCholesky(a, options && optionsFor(FACTOR_KEYS, options))
}

/** Spelt out, since `optionsFor` takes longer than a tiny factorization. */
function denseOptions({
  triangle,
  threads,
  createWorker,
  kernels,
  onProgress,
  maxFactorBytes,
}: CholeskyOptions): DenseCholeskyOptions {
  return { triangle, threads, createWorker, kernels, onProgress, maxFactorBytes }
}
