/** The factorizations that do not need a positive definite matrix. */
import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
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
import { type AnyMatrix, checkAnyMatrix } from './formats.ts'
import { checkOptionKeys, LDL_KEYS, LU_KEYS, QR_KEYS } from './options.ts'

/**
 * Factors a dense Hermitian or complex symmetric matrix, definite or not, as A(p, p) = L D Lᴴ or L D Lᵀ, and gives its
 * inertia. `a` is left as it was. A singular matrix factors too, but its `solve` throws `SINGULAR`.
 */
export function ldl<D extends DType>(a: DenseMatrix<D>, options: DenseLdlOptions = {}): LdlFactor<DenseMatrix<D>> {
  checkOptionKeys('ldl', options, LDL_KEYS)
  refuseUnlessDense('ldl', a)
  return denseLdl(a, options)
}

/** Factors a dense square matrix as A(p, :) = L U. `a` is left as it was. A zero pivot throws `SINGULAR`. */
export function lu<D extends DType>(a: DenseMatrix<D>, options: DenseLuOptions = {}): LuFactor<DenseMatrix<D>> {
  checkOptionKeys('lu', options, LU_KEYS)
  refuseUnlessDense('lu', a)
  return denseLu(a, options)
}

/** Factors a dense matrix of any shape and rank as A(:, p) = Q R, for least squares. `a` is left as it was. */
export function qr<D extends DType>(a: DenseMatrix<D>, options: DenseQrOptions = {}): QrFactor<DenseMatrix<D>> {
  checkOptionKeys('qr', options, QR_KEYS)
  refuseUnlessDense('qr', a)
  return denseQr(a, options)
}

function refuseUnlessDense(call: string, a: AnyMatrix): void {
  checkAnyMatrix(a)
  if (a.format === 'dense') return
  const remedy =
    a.format === 'csc'
      ? 'A is sparse. Build it with dense(), or use cholesky if it is positive definite'
      : `A is in ${a.format} storage. Use convert(A, 'dense') first`
  throw new ChollaError('INVALID_ARGUMENT', `${call} takes only dense matrices, and ${remedy}`)
}
