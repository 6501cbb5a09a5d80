/** A matrix in any storage format, and the checks that all calls make of one. */
import type { DType, Matrix, StoredMatrix } from '@cholla/core'
import { checkMatrix } from '@cholla/sparse/internal'
import { checkStored, isStored } from '@cholla/storage/internal'

/** A dense or sparse matrix, or a Hermitian one in packed, RFP, hybrid or band storage. */
export type AnyMatrix<D extends DType = DType> = Matrix<D> | StoredMatrix<D>

export function checkAnyMatrix(a: AnyMatrix): void {
  if (isStored(a)) checkStored('A', a)
  else checkMatrix('A', a)
}
