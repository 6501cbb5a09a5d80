export { type SparseCholeskyOptions, sparseCholesky } from './cholesky/factor.ts'
export { type SparseLdlFactor, sparseLdl } from './ldl/factor.ts'
export type { SparseLdlOptions } from './ldl/options.ts'
