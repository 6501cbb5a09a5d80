/** A matrix in any storage format, and the checks that all calls make of one. */
import type { DType, Matrix, StoredMatrix } from '@cholla/core'
import { bytesPerEntry, checkFactorFits, type FactorLimit } from '@cholla/core/internal'
import { checkMatrix } from '@cholla/sparse/internal'
import { checkStored, isStored } from '@cholla/storage/internal'

/** A dense or sparse matrix, or a Hermitian one in packed, RFP, hybrid or band storage. */
export type AnyMatrix<D extends DType = DType> = Matrix<D> | StoredMatrix<D>

export function checkAnyMatrix(a: AnyMatrix): void {
  if (isStored(a)) checkStored('A', a)
  else checkMatrix('A', a)
}

/** The factor of a matrix that is not sparse is as large as the matrix, so only the caller's own limit can refuse it. */
export function checkFullFactorFits(a: AnyMatrix, limit: FactorLimit): void {
  if (limit.maxFactorBytes === undefined || a?.format === 'csc') return
  checkAnyMatrix(a)
  checkFactorFits(a.format === 'dense' ? bytesPerEntry(a.dtype) * a.rows * a.cols : a.data.byteLength, limit)
}
