/** The kernels, on tiles any of which may be held as its adjoint. The output may be too. */
import { adjointOf, type Operated, plain } from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import { heldTriangle } from './workbench.ts'

export function flipped({ matrix, operation }: Operated): Operated {
  return operation === 'none' ? adjointOf(matrix) : plain(matrix)
}

/** C += α A B */
export function addTileProduct(kernels: KernelSet, alpha: number, a: Operated, b: Operated, c: Operated): void {
  if (c.operation !== 'none') addTileProduct(kernels, alpha, flipped(b), flipped(a), flipped(c))
  else if (c.matrix.cols === 1 && b.operation === 'none') kernels.gemv(alpha, a.matrix, b.matrix, c.matrix, a.operation)
  else kernels.gemm(alpha, a.matrix, b.matrix, 1, c.matrix, { a: a.operation, b: b.operation })
}

/** C += α A Aᴴ, for a diagonal tile C. */
export function addTileGram(kernels: KernelSet, alpha: number, a: Operated, c: Operated): void {
  kernels.herk(alpha, a.matrix, 1, c.matrix, { triangle: heldTriangle(c), transposed: a.operation !== 'none' })
}

/** B = L⁻¹ B or L⁻ᴴ B, for a diagonal tile L. */
export function solveTile(kernels: KernelSet, l: Operated, adjoint: boolean, b: Operated): void {
  const onLeft = b.operation === 'none'
  const { operation } = adjoint === onLeft ? flipped(l) : l
  kernels.trsm(l.matrix, b.matrix, {
    side: onLeft ? 'left' : 'right',
    triangle: heldTriangle(l),
    operation,
    unit: false,
  })
}
