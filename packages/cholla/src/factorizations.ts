/** The factorizations that do not need a positive definite matrix. */

import { ChollaError, type DenseMatrix, type DType, type Matrix, type Operand, type SparseMatrix } from '@cholla/core'
import {
  type DenseLdlOptions,
  type DenseLuOptions,
  type DenseQrOptions,
  denseLdl,
  denseLu,
  denseQr,
  type LdlFactor,
  type LuFactor,
  type QrFactor,
} from '@cholla/dense'
import { type SparseLdlFactor, type SparseLdlOptions, sparseLdl } from '@cholla/numeric'
import {
  type SparseLuFactor,
  type SparseLuOptions,
  type SparseQrFactor,
  type SparseQrOptions,
  sparseLu,
  sparseQr,
} from '@cholla/unsymmetric'
import { type AnyMatrix, checkAnyMatrix } from './formats.ts'
import type { LdlOptions } from './options.ts'

/**
 * Factors a dense or sparse Hermitian or complex symmetric matrix, definite or not, as A(p, p) = L D Lᴴ or L D Lᵀ, and
 * gives its inertia. `a` is left as it was. A singular matrix factors too. If dense, its `solve` throws `SINGULAR`; if
 * sparse, only for an inconsistent b.
 */
export function ldl<D extends DType>(a: DenseMatrix<D>, options?: DenseLdlOptions): LdlFactor<DenseMatrix<D>>
export function ldl<D extends DType>(a: SparseMatrix<D>, options?: SparseLdlOptions): SparseLdlFactor<D>
export function ldl<D extends DType>(a: Matrix<D>, options?: LdlOptions): LdlFactor<Matrix<D>>
export function ldl(a: Matrix, options: LdlOptions = {}): LdlFactor {
  if (a?.format === 'csc') return sparseLdl(a, options)
  refuseUnlessDense('ldl', a)
  return denseLdl(a, options)
}

/** Factors a dense or sparse square matrix as A(p, q) = L U. `a` is left as it was. A zero pivot throws `SINGULAR`. */
export function lu<D extends DType>(a: DenseMatrix<D>, options?: DenseLuOptions): LuFactor<DenseMatrix<D>>
export function lu<D extends DType>(a: SparseMatrix<D>, options?: SparseLuOptions): SparseLuFactor<D>
export function lu<D extends DType>(a: Matrix<D>, options?: SparseLuOptions): LuFactor<Matrix<D>>
export function lu(a: Matrix, options: SparseLuOptions = {}): LuFactor {
  if (a?.format === 'csc') return sparseLu(a, options)
  refuseUnlessDense('lu', a)
  return denseLu(a, options)
}

/** Factors a dense or sparse matrix of any shape and rank as A(:, p) = Q R, for least squares. `a` is left as it was. */
export function qr<D extends DType>(a: DenseMatrix<D>, options?: DenseQrOptions): QrFactor<DenseMatrix<D>>
export function qr<D extends DType, B extends Operand = Operand>(
  a: SparseMatrix<D>,
  options?: SparseQrOptions<B>,
): SparseQrFactor<D, B>
export function qr<D extends DType>(a: Matrix<D>, options?: SparseQrOptions): QrFactor<Matrix<D>>
export function qr(a: Matrix, options: SparseQrOptions = {}): QrFactor {
  if (a?.format === 'csc') return sparseQr(a, options)
  refuseUnlessDense('qr', a)
  return denseQr(a, options)
}

function refuseUnlessDense(call: string, a: AnyMatrix): void {
  checkAnyMatrix(a)
  if (a.format === 'dense') return
  throw new ChollaError(
    'INVALID_ARGUMENT',
    `${call} takes only dense and sparse matrices, and A is in ${a.format} storage. Use convert(A, 'dense') first`,
  )
}
