export type { PromotedDType, SparseShape } from './algebra/arguments.ts'
export { add, adjoint, columnSums, multiplyEntries, rowSums, scale } from './algebra/arithmetic.ts'
export { fromBlocks } from './algebra/blocks.ts'
export {
  type DiagonalsInit,
  fromDiagonals,
  identity,
  type RandomSparseInit,
  randomSparse,
} from './algebra/constructors.ts'
export { dropEntries, mapEntries } from './algebra/entries.ts'
export { type GramBuilder, gramBuilder } from './algebra/gram.ts'
export { kron } from './algebra/matrix-products.ts'
export { diagonalOf, type IndexSelection, submatrix, tril, triu } from './algebra/parts.ts'
export { solveTriangular, type TriangularSolveOptions } from './algebra/triangular-solve.ts'
export { type SparseBuilder, sparseBuilder } from './builder/builder.ts'
export { gallery, isGalleryName } from './gallery/gallery.ts'
export type { CompressedInit, SparseInit, TripletInit } from './init.ts'
export { multiply, type SparseProduct } from './multiply.ts'
export { type NormKind, norm } from './norm.ts'
export type { PromotedResult } from './operands.ts'
export { permute } from './permute.ts'
export { sparse } from './sparse.ts'
export { type CompressedArrays, type TripletArrays, toCsc, toCsr, toRows, toTriplets } from './to-arrays.ts'
export { transpose } from './transpose.ts'
