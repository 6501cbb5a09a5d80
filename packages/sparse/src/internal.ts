/** For the other Cholla packages. Nothing here is a stable interface. */

export { checkIndices, operand as sparseOperand } from './algebra/arguments.ts'
export { absoluteRowSums } from './algebra/norm.ts'
export {
  type DoubleMatrix,
  joinParts,
  narrowResult,
  promotedDType,
  splitParts,
  widenOperand,
} from './algebra/operands.ts'
export { conformed } from './algebra/promotion.ts'
export { areEqual, haveSamePattern } from './algebra/results.ts'
export { addProducts } from './algebra/vector-products.ts'
export { nonzerosOf } from './convert/nonzeros.ts'
export { checkFiniteEntries, checkMatrix, checkSparse, claimsSparse } from './csc/check.ts'
export { canonical, compressOwned, type Triplets } from './csc/compress.ts'
export {
  allocateIndices,
  bucketStarts,
  columnIndices,
  csc,
  findEntry,
  inversePermutation,
  type Pattern,
} from './csc/csc.ts'
export { hermitianLower, lowerPattern, symmetricLower } from './csc/hermitian.ts'
export { conjugateInPlace, transposeStored } from './csc/transpose.ts'
export { toGeneral } from './csc/triangles.ts'
