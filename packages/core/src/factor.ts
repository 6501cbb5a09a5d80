import type { DType, Scalar } from './dtype.ts'
import type { Matrix } from './matrix.ts'
import type { Operand, ResultFor } from './operand.ts'

/** What the last successful factorization did. */
export interface FactorStats {
  /** The true entries of L, diagonal included. */
  readonly nnzL: number
  /** Real floating-point operations on those entries. A complex multiply-add counts as eight. */
  readonly flops: number
  /** The memory that holds the factor and its work space. */
  readonly bytes: number
  /** Only out of core: the size of the factor on disk. */
  readonly diskBytes?: number
  /** The name of the kernel set. */
  readonly kernels: string
  /** The threads that ran at least one task, the calling thread included. */
  readonly threads: number
  /** The time of the numerical factorization. */
  readonly milliseconds: number
}

/** mantissa × 10^exponent, with 1 ≤ |mantissa| < 10, or both 0. A Hermitian matrix has a real one. */
export interface Determinant<D extends DType = 'float64'> {
  readonly mantissa: D extends 'float32' | 'float64' ? number : Scalar
  readonly exponent: number
}

/** A(p, p) = L Lᴴ, where p is `permutation`, for matrices like `M`, which may be of any storage format. */
export interface CholeskyFactor<M extends { readonly format: string; readonly dtype: DType } = Matrix> {
  /** That of A, and of every result. */
  readonly dtype: M['dtype']
  /** `permutation[k]` is the original index of pivot k. */
  readonly permutation: Int32Array
  readonly stats: FactorStats
  /** Solves A x = b, for a vector or for every column of a dense matrix. */
  solve<B extends Operand>(b: B): ResultFor<B, M['dtype'] & DType>
  /** Factors new values on the same pattern, in the same memory. After a failure the factor refuses all other use. */
  refactor(a: M): void
  /** The natural logarithm of the determinant of A. */
  logDet(): number
  /** The determinant of A, in a form that neither overflows nor underflows. */
  determinant(): Determinant
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁). */
  rcond(): number
  /** A copy of L. */
  lower(): M
}
