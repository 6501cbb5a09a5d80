import type { Determinant, DType, FactorStats, Matrix, Operand, ResultFor } from '@cholla/core'

/** The numbers of positive, negative and zero eigenvalues. */
export interface Inertia {
  readonly positive: number
  readonly negative: number
  readonly zero: number
}

/**
 * A(p, p) = L D Lᴴ, or L D Lᵀ if A is complex symmetric, where p is `permutation`, for matrices like `M`. L is unit
 * lower triangular, and D has diagonal blocks of order 1 and 2.
 */
export interface LdlFactor<M extends Matrix = Matrix> {
  readonly dtype: M['dtype']
  /** `permutation[k]` is the original index of pivot k. */
  readonly permutation: Int32Array
  readonly stats: FactorStats
  /** Undefined for a complex symmetric matrix, whose eigenvalues are not real. */
  readonly inertia: M['dtype'] extends 'float32' | 'float64' ? Inertia : Inertia | undefined
  /** The order, less the zero pivots. */
  readonly rank: number
  /**
   * Solves A x = b, for a vector or for every column of a dense matrix. If a pivot is zero, a dense factor throws
   * `SINGULAR`, and a sparse one only when b is inconsistent.
   */
  solve<B extends Operand>(b: B): ResultFor<B, M['dtype'] & DType>
  /** Factors new values on the same pattern, with new pivots. After a failure the factor refuses all other use. */
  refactor(a: M): void
  /** The natural logarithm of |det A|, which is −Infinity if a pivot is zero. */
  logDet(): number
  /** The determinant of A, in a form that neither overflows nor underflows. */
  determinant(): Determinant<M['dtype']>
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), or 0 if a pivot is zero. */
  rcond(): number
  /** A copy of L. */
  lower(): M
  /** A copy of D. */
  blockDiagonal(): M
}
