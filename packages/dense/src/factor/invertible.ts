/** Solves in double precision with a factor that may be in single. */
import type { DenseMatrix, DType } from '@cholla/core'
import { view } from '@cholla/core/internal'
import { type Execution, executionFor } from '../execution.ts'

/** A factor that can serve as a step of an iteration. */
export interface Invertible {
  /**
   * X = A⁻¹ X for a compact X, with no checks, and with 0 for the inverse of a zero pivot. X may be in double
   * precision where the factor is in single: the solve then runs in double, and widens the factor piece by piece.
   */
  applyInverse(x: DenseMatrix): void
}

/** `execution`, or its like in the double precision of `x`. Only the built-in kernels are known to widen what they read. */
export function executionOn(x: DenseMatrix, execution: Execution): Execution {
  const { kernels, threads } = execution
  if (x.dtype === kernels.dtype) return execution
  return executionFor(x.dtype, { threads, kernels: kernels.name === 'reference' ? 'reference' : 'simd' })
}

/** `factor` as an input for the kernels of `dtype`, on the same data. */
export function readAs(dtype: DType, { rows, cols, data, offset, ld }: DenseMatrix): DenseMatrix {
  return view(dtype, rows, cols, data, offset, ld)
}
