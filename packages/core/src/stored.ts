/** Formats that hold one triangle of a Hermitian (if real, symmetric) matrix, or a Cholesky factor: L, or U = Lᴴ. */
import type { DType, Values } from './dtype.ts'
import type { Triangle } from './matrix.ts'

interface StoredTriangle<D extends DType> {
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly triangle: Triangle
  readonly data: Values<D>
}

/** LAPACK's packed format: the columns of the triangle, one after another, in n (n + 1) / 2 entries. */
export interface PackedMatrix<D extends DType = DType> extends StoredTriangle<D> {
  readonly format: 'packed'
}

/** LAPACK's Rectangular Full Packed format: the triangle, cut in two and fitted into a rectangle of n (n + 1) / 2 entries. */
export interface RfpMatrix<D extends DType = DType> extends StoredTriangle<D> {
  readonly format: 'rfp'
  /** Whether `data` holds the adjoint of that rectangle, as with LAPACK's TRANSR = 'T' or 'C'. */
  readonly transposed: boolean
}

/**
 * The blocked hybrid format of Andersen, Gunnels, Gustavson, Reid and Waśniewski. Each block column lies where the packed
 * format has it, but block after block. A block runs along its rows if `triangle` is `'lower'`, else down its columns.
 */
export interface HybridMatrix<D extends DType = DType> extends StoredTriangle<D> {
  readonly format: 'hybrid'
  readonly blockSize: number
}

/**
 * LAPACK's band format. Entry (i, j) is entry `i - j + j * ld` of `data` if `triangle` is `'lower'`, and else entry
 * `bandwidth + i - j + j * ld`.
 */
export interface BandMatrix<D extends DType = DType> extends StoredTriangle<D> {
  readonly format: 'band'
  /** The diagonals on each side of the main one: 1 for a tridiagonal matrix. */
  readonly bandwidth: number
  readonly ld: number
}

/** A Hermitian matrix of which only one triangle, or a band of it, is stored. */
export type StoredMatrix<D extends DType = DType> = PackedMatrix<D> | RfpMatrix<D> | HybridMatrix<D> | BandMatrix<D>

export const STORED_FORMATS: readonly StoredMatrix['format'][] = ['packed', 'rfp', 'hybrid', 'band']
