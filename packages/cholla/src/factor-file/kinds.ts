/** What a factor file can hold. */
import type { DenseMatrix, StoredMatrix } from '@cholla/core'
import type { DenseCholeskyFactor, LdlFactor, LuFactor, UpdatableCholeskyFactor } from '@cholla/dense'
import { type Codec, DENSE_CHOLESKY_CODEC, DENSE_LDL_CODEC, DENSE_LU_CODEC } from '@cholla/dense/internal'
import type { SparseCholeskyFactor, SparseLdlFactor } from '@cholla/numeric'
import { type MemoryOptions, SPARSE_CHOLESKY_CODEC, SPARSE_LDL_CODEC } from '@cholla/numeric/internal'
import { STORED_CHOLESKY_CODEC } from '@cholla/storage/internal'
import type { Analysis } from '@cholla/symbolic'
import { ANALYSIS_CODEC } from '@cholla/symbolic/internal'
import type { SparseLuFactor } from '@cholla/unsymmetric'
import { SPARSE_LU_CODEC } from '@cholla/unsymmetric/internal'

/** The version of the format that is written. Every earlier one must stay readable. */
export const FORMAT_VERSION = 1

/** Each kind of factor file, with what it loads as. */
export interface SavedKinds {
  analysis: Analysis
  'dense-cholesky': UpdatableCholeskyFactor
  'dense-ldl': LdlFactor<DenseMatrix>
  'dense-lu': LuFactor<DenseMatrix>
  'stored-cholesky': DenseCholeskyFactor<StoredMatrix>
  'sparse-cholesky': SparseCholeskyFactor
  'sparse-ldl': SparseLdlFactor
  'sparse-lu': SparseLuFactor
}

export type FactorKind = Exclude<keyof SavedKinds, 'analysis'>

export const CODECS: readonly Codec<never, MemoryOptions>[] = [
  ANALYSIS_CODEC,
  DENSE_CHOLESKY_CODEC,
  DENSE_LDL_CODEC,
  DENSE_LU_CODEC,
  STORED_CHOLESKY_CODEC,
  SPARSE_CHOLESKY_CODEC,
  SPARSE_LDL_CODEC,
  SPARSE_LU_CODEC,
]

export const ARRAY_TYPES: Readonly<
  Record<string, Int32ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor>
> = {
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
}
