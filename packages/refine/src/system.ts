import type { DenseMatrix, DType } from '@cholla/core'

/** Compact columns in double precision: `offset` is 0 and `ld` is `rows`. */
export type Block = DenseMatrix<'float64' | 'complex128'>

/** A square system A X = B, known only through its product and an approximate solver. */
export interface LinearSystem {
  /** The dtype of the solution. Every iterate is rounded to it before its error is measured. */
  readonly dtype: DType
  /** ‖A‖∞ */
  readonly norm: number
  /** Y += A X, in double precision. */
  addProduct(x: Block, y: Block): void
  /** An approximation of A⁻¹ B in any precision, real or complex as `b` is. It must leave `b` as it was. */
  solve(b: Block): DenseMatrix
}
