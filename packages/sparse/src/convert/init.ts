/** What `sparse` takes. The names are those of SciPy's `coo_array`, `csr_array` and `csc_array`, or our own. */
import type { DType, Symmetry } from '@cholla/core'

/** An array or typed array of whole numbers. A `BigInt64Array`, NumPy's `int64`, will do. */
export type Indices = ArrayLike<number> | ArrayLike<bigint>

/** What the first row and column are called: 0 as in JavaScript, or 1 as in MATLAB, Julia, R and Fortran. */
export type IndexBase = 0 | 1

/** The numbers of rows and columns, by name or as a pair. */
type Size = { rows: number; cols: number } | { shape: Indices }

/** The value of each entry, interleaved if complex, under either name. */
export type Entries<List = ArrayLike<number>> = { values: List } | { data: List }

interface Interpretation {
  /** By default `'float32'` for a `Float32Array`, and `'float64'` for anything else. */
  dtype?: DType
  /**
   * Unless this is `'general'` (the default), an entry stands for its mirror image too. Each may lie in either
   * triangle, but giving both (i, j) and (j, i) is refused.
   */
  symmetry?: Symmetry
  /** What indices count from, `indptr` included: 0 (the default) or 1. */
  base?: IndexBase
}

export interface TripletPositions extends Interpretation {
  format?: 'coo'
  /** The row of each entry. */
  row: Indices
  /** The column of each entry. */
  col: Indices
}

export interface CompressedPositions extends Interpretation {
  /** Compressed rows or columns. There is no default, since the wrong one would give the transpose. */
  format: 'csr' | 'csc'
  /** Where each row (`'csr'`) or column (`'csc'`) starts among the entries, and at the end where the last one stops. */
  indptr: Indices
  /** The column (`'csr'`) or row (`'csc'`) of each entry. */
  indices: Indices
}

/** A row, a column and a value for each entry. */
export type TripletInit = Size & Entries & TripletPositions

/** Entries grouped by row or by column. */
export type CompressedInit = Size & Entries & CompressedPositions

/** The argument of `sparse`. */
export type SparseInit = TripletInit | CompressedInit
