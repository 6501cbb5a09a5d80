import type { DenseMatrix, Triangle } from '@cholla/core'
import type { KernelSet } from '@cholla/kernels'
import { solveLeft } from '../blas/blocked.ts'

/** B = A⁻¹ B, where `triangle` of `factor` holds L or U = Lᴴ. */
export function solveFactored(kernels: KernelSet, factor: DenseMatrix, triangle: Triangle, b: DenseMatrix): void {
  const lower = triangle === 'lower'
  if (lower && b.cols === 1) {
    kernels.forwardSolve(factor, b)
    kernels.backwardSolve(factor, b)
  } else {
    solveLeft(kernels, factor, b, { side: 'left', triangle, operation: lower ? 'none' : 'adjoint', unit: false })
    solveLeft(kernels, factor, b, { side: 'left', triangle, operation: lower ? 'adjoint' : 'none', unit: false })
  }
}
