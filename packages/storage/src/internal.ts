/** For the other Cholla packages. Nothing here is a stable interface. */

export { factorWorkspace, solveWithLower } from './cholesky.ts'
export { restoreStoredCholesky, type StoredCholeskySnapshot } from './factor.ts'
export { addStoredProduct, storedAbsoluteRowSums, storedDiagonal, storedNorm } from './product.ts'
export { STORED_CHOLESKY_CODEC } from './saved.ts'
export { checkStored, isStored } from './shape.ts'
export { default as storageHelper } from './worker.ts'
