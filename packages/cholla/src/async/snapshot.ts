/** Cholesky and LDLᵀ factors as plain data, and back. */
import type { DenseCholeskySnapshot, DenseLdlSnapshot, Execution } from '@cholla/dense/internal'
import { restoreDenseCholesky, restoreDenseLdl } from '@cholla/dense/internal'
import type { SparseCholeskySnapshot, SparseLdlSnapshot } from '@cholla/numeric/internal'
import { restoreSparseCholesky, restoreSparseLdl } from '@cholla/numeric/internal'
import { restoreStoredCholesky, type StoredCholeskySnapshot } from '@cholla/storage/internal'

export type FactorSnapshot =
  DenseCholeskySnapshot | DenseLdlSnapshot | StoredCholeskySnapshot | SparseCholeskySnapshot | SparseLdlSnapshot

/** It shares the factor's memory, so only one of the two may stay in use. */
export function snapshotOf(factor: object): FactorSnapshot {
  return (factor as { snapshot(): FactorSnapshot }).snapshot()
}

/** `execution` has as many threads as the original had, since they decide which arrays are shared. */
export function restore(snapshot: FactorSnapshot, execution: Execution): object {
  switch (snapshot.kind) {
    case 'dense-cholesky':
      return restoreDenseCholesky(snapshot, execution)
    case 'dense-ldl':
      return restoreDenseLdl(snapshot, execution)
    case 'stored-cholesky':
      return restoreStoredCholesky(snapshot, execution)
    case 'sparse-cholesky':
      return restoreSparseCholesky(snapshot, execution)
    case 'sparse-ldl':
      return restoreSparseLdl(snapshot, execution)
  }
}
