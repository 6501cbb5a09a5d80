export { type PivotedCholeskyFactor, type PivotedCholeskyOptions, pivotedCholesky } from './factor.ts'
export { type PstrfOptions, pstrf } from './in-place.ts'
