/** For the other Cholla packages. Nothing here is a stable interface. */

export { checkIndices, conformed, operand as sparseOperand } from './algebra/arguments.ts'
export { areEqual, haveSamePattern } from './algebra/results.ts'
export { checkFiniteEntries, checkMatrix, checkSparse, claimsSparse, notAMatrix } from './check.ts'
export { canonical, compressOwned, type MirrorRefusal, type Triplets } from './compress.ts'
export {
  allocateIndices,
  bucketStarts,
  columnIndices,
  csc,
  inversePermutation,
  type Pattern,
  SYMMETRIES,
} from './csc.ts'
export { hermitianLower, lowerPattern, symmetricLower } from './hermitian.ts'
export { nonzerosOf } from './nonzeros.ts'
export { type DoubleMatrix, joinParts, narrowResult, promotedDType, splitParts, widenOperand } from './operands.ts'
export { addProducts } from './products.ts'
export { conjugateInPlace, transposeStored } from './transpose.ts'
export { toGeneral } from './triangles.ts'
