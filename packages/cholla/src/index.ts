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
export type { DenseCholeskyOptions } from '@cholla/dense'
export type { KernelChoice } from '@cholla/kernels'
export type { SparseCholeskyOptions } from '@cholla/numeric'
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
  gallery,
  isGalleryName,
  multiply,
  type NormKind,
  norm,
  type PromotedResult,
  permute,
  type SparseInit,
  sparse,
  transpose,
} from '@cholla/sparse'
export type { Analysis, AnalyzeOptions, Ordering } from '@cholla/symbolic'
export { analyze } from './analyze.ts'
export { cholesky } from './cholesky.ts'
export type { Method } from './method.ts'
export type { CholeskyOptions } from './options.ts'
export { type Solution, type SolveOptions, solve } from './solve.ts'
export type { SolveWarning } from './warnings.ts'
