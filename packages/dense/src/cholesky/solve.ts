import type { DenseMatrix, Triangle } from '@cholla/core'
import type { Execution } from '../execution.ts'
import { solveTriangular } from '../level3/level3.ts'

/** B = A⁻¹ B, where `triangle` of `factor` holds L or U = Lᴴ. */
export function solveFactored(execution: Execution, factor: DenseMatrix, triangle: Triangle, b: DenseMatrix): void {
  const lower = triangle === 'lower'
  if (lower && b.cols === 1) {
    execution.kernels.forwardSolve(factor, b)
    execution.kernels.backwardSolve(factor, b)
  } else {
    solveTriangular(execution, factor, b, {
      side: 'left',
      triangle,
      operation: lower ? 'none' : 'adjoint',
      unit: false,
    })
    solveTriangular(execution, factor, b, {
      side: 'left',
      triangle,
      operation: lower ? 'adjoint' : 'none',
      unit: false,
    })
  }
}
