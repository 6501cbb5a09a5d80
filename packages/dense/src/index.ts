export { type DenseCholeskyOptions, denseCholesky } from './cholesky/factor.ts'
export { potrf, potrs, type TriangleOptions } from './cholesky/in-place.ts'
export type { ExecutionOptions } from './execution.ts'
