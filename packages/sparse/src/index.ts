export type { SparseShape } from './algebra/arguments.ts'
export { add, adjoint, columnSums, multiplyEntries, rowSums, scale } from './algebra/arithmetic.ts'
export { fromBlocks } from './algebra/blocks.ts'
export { type DiagonalsInit, fromDiagonals, identity } from './algebra/diagonals.ts'
export { dropEntries, mapEntries } from './algebra/entries.ts'
export { type GramBuilder, gramBuilder } from './algebra/gram.ts'
export { kron } from './algebra/matrix-products.ts'
export { multiply, type SparseProduct } from './algebra/multiply.ts'
export { type NormKind, norm } from './algebra/norm.ts'
export type { PromotedResult } from './algebra/operands.ts'
export { diagonalOf, type IndexSelection, submatrix, tril, triu } from './algebra/parts.ts'
export { permute } from './algebra/permute.ts'
export type { PromotedDType } from './algebra/promotion.ts'
export { type RandomSparseInit, randomSparse } from './algebra/random.ts'
export { solveTriangular, type TriangularSolveOptions } from './algebra/triangular-solve.ts'
export { type SparseBuilder, sparseBuilder } from './builder/builder.ts'
export type { CompressedInit, SparseInit, TripletInit } from './convert/init.ts'
export { sparse } from './convert/sparse.ts'
export {
  type CompressedArrays,
  type TripletArrays,
  toCsc,
  toCsr,
  toDense,
  toRows,
  toTriplets,
} from './convert/to-arrays.ts'
export { transpose } from './csc/transpose.ts'
export { gallery, isGalleryName } from './gallery/gallery.ts'
