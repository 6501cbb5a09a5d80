/** Solves and products with a factor in full storage, where `triangle` holds L or U = Lᴴ. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { view } from '@cholla/core/internal'
import type { TriangularForm } from '@cholla/kernels'
import { estimateOneNorm } from '@cholla/refine'
import type { Execution } from '../execution.ts'
import { multiplyTriangular, solveTriangular } from '../level3/level3.ts'

function formOf(triangle: Triangle, adjoint: boolean): TriangularForm {
  return { side: 'left', triangle, operation: adjoint === (triangle === 'lower') ? 'adjoint' : 'none', unit: false }
}

/** B = L⁻¹ B or L⁻ᴴ B */
export function solveWithLower(
  execution: Execution,
  factor: DenseMatrix,
  triangle: Triangle,
  b: DenseMatrix,
  adjoint: boolean,
): void {
  if (triangle === 'upper' || b.cols !== 1) solveTriangular(execution, factor, b, formOf(triangle, adjoint))
  else if (adjoint) execution.kernels.backwardSolve(factor, b)
  else execution.kernels.forwardSolve(factor, b)
}

/** X = L X or Lᴴ X */
export function multiplyByLower(
  execution: Execution,
  factor: DenseMatrix,
  triangle: Triangle,
  x: DenseMatrix,
  adjoint: boolean,
): void {
  multiplyTriangular(execution, factor, x, formOf(triangle, adjoint))
}

/** B = A⁻¹ B */
export function solveFactored(execution: Execution, factor: DenseMatrix, triangle: Triangle, b: DenseMatrix): void {
  solveWithLower(execution, factor, triangle, b, false)
  solveWithLower(execution, factor, triangle, b, true)
}

/** An estimate of ‖L Lᴴ‖₁, from a few products. */
export function estimateFactoredNorm(execution: Execution, factor: DenseMatrix, triangle: Triangle): number {
  const { dtype, rows: size } = factor
  return estimateOneNorm({
    dtype,
    rows: size,
    apply: (x) => {
      for (const adjoint of [true, false])
        multiplyByLower(execution, factor, triangle, view(dtype, size, 1, x), adjoint)
      return x
    },
  })
}
