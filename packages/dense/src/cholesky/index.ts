export { type DenseCholeskyOptions, denseCholesky } from './factor.ts'
export { potrf, potrs, type TriangleOptions } from './in-place.ts'
export type { DenseCholeskyFactor, Determinant, ErrorBounds, LowerOptions, RefinedSolution } from './interface.ts'
