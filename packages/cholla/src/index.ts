export {
  type CholeskyFactor,
  ChollaError,
  type Complex,
  type DenseInit,
  type DenseMatrix,
  type DType,
  dense,
  type ErrorCode,
  type FactorStats,
  type Matrix,
  type Operand,
  type Progress,
  type ProgressListener,
  type ResultFor,
  type Scalar,
  type SparseMatrix,
  type Symmetry,
  type Triangle,
  type Values,
  type Vector,
} from '@cholla/core'
export {
  type BatchFailure,
  type BatchOptions,
  type CholeskyBatch,
  choleskyBatch,
  type Definiteness,
  type DefinitenessOptions,
  type DenseCholeskyFactor,
  type DenseCholeskyOptions,
  type DenseLdlOptions,
  type DenseLuOptions,
  type DenseQrOptions,
  type Determinant,
  definiteness,
  denseCholesky,
  type ErrorBounds,
  type GeneralFactorStats,
  type Inertia,
  type LdlFactor,
  type LowerOptions,
  type LuFactor,
  type PivotedCholeskyFactor,
  type PivotedCholeskyOptions,
  pivotedCholesky,
  type QrFactor,
  type RefinedSolution,
  type SignedDeterminant,
  type UpdatableCholeskyFactor,
} from '@cholla/dense'
export type { KernelChoice } from '@cholla/kernels'
export type { SparseCholeskyOptions, SparseLdlFactor, SparseLdlOptions } from '@cholla/numeric'
export {
  amd,
  bandwidth,
  colamd,
  columnCountOrdering,
  type NestedDissectionOptions,
  nestedDissection,
  profile,
  rcm,
} from '@cholla/ordering'
export {
  applyScaling,
  computeScaling,
  type Matching,
  maximumProductMatching,
  type Scaling,
  type ScalingMethod,
  type ScalingStep,
} from '@cholla/scaling'
export {
  type CompressedArrays,
  type CompressedInit,
  gallery,
  isGalleryName,
  type NormKind,
  type PromotedResult,
  permute,
  type SparseInit,
  sparse,
  type TripletArrays,
  type TripletInit,
  toCsc,
  toCsr,
  toRows,
  toTriplets,
  transpose,
} from '@cholla/sparse'
export {
  type BandInit,
  type BandMatrix,
  band,
  type ConvertOptions,
  convert,
  type HybridInit,
  type HybridMatrix,
  hybrid,
  type PackedMatrix,
  packed,
  type RfpInit,
  type RfpMatrix,
  rfp,
  type StoredCholeskyOptions,
  type StoredInit,
  type StoredMatrix,
} from '@cholla/storage'
export type { Analysis, AnalyzeOptions, Ordering } from '@cholla/symbolic'
export { type LuCoordinates, luFromCoordinates, type SparseLuFactor, type SparseLuOptions } from '@cholla/unsymmetric'
export { analyze } from './analyze.ts'
export { type AsyncOptions, choleskyAsync, ldlAsync, solveAsync } from './async/twins.ts'
export { cholesky } from './cholesky.ts'
export { ldl, lu, qr } from './factorizations.ts'
export { type AnyMatrix, multiply, norm } from './formats.ts'
export type { Method } from './method.ts'
export { type MixedPrecisionSolver, mixedPrecision } from './mixed.ts'
export type { CholeskyOptions, LdlOptions, MixedPrecisionOptions, SolveOptions } from './options.ts'
export type { Solution, Stage } from './solution.ts'
export { solve } from './solve.ts'
export type { SolveWarning } from './warnings.ts'
