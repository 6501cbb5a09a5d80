export { type SparseCholeskyOptions, sparseCholesky } from './cholesky/factor.ts'
