export { type Definiteness, type DefinitenessOptions, definiteness } from './definiteness.ts'
export { type DenseCholeskyOptions, denseCholesky } from './factor.ts'
export {
  type PoconOptions,
  type PotrfOptions,
  pocon,
  podet,
  porfs,
  potrf,
  potri,
  potrs,
  type TriangleOptions,
} from './in-place.ts'
export type {
  DenseCholeskyFactor,
  ErrorBounds,
  UpdatableCholeskyFactor,
} from './interface.ts'
export type { SampleOptions } from './sample.ts'
