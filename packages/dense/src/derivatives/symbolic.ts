/**
 * The symbolic rules of Murray, "Differentiation of the Cholesky decomposition" (2016), section 3, for Hermitian
 * matrices. Φ takes the lower triangle of a matrix and half of its diagonal. Both rules use all of their second matrix.
 */
import type { DenseMatrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import type { TriangularForm } from '@cholla/kernels'
import { RIGHT_LOWER, RIGHT_LOWER_ADJOINT } from '@cholla/kernels/internal'
import type { Execution } from '../execution.ts'
import { multiplyTriangular, solveTriangular } from '../level3/level3.ts'
import { copyAdjoint } from '../matrix/hermitian.ts'

const LEFT_LOWER: TriangularForm = { ...RIGHT_LOWER, side: 'left' }
const LEFT_LOWER_ADJOINT: TriangularForm = { ...RIGHT_LOWER_ADJOINT, side: 'left' }

/** Overwrites the lower triangle of Ȧ with L̇ = L Φ(L⁻¹ Ȧ L⁻ᴴ), and the rest with zeros. */
export function forwardSymbolic(execution: Execution, l: DenseMatrix, dot: DenseMatrix): void {
  mirror(dot)
  solveTriangular(execution, l, dot, LEFT_LOWER)
  solveTriangular(execution, l, dot, RIGHT_LOWER_ADJOINT)
  clearAbove(dot)
  scaleDiagonal(dot, 0.5)
  multiplyTriangular(execution, l, dot, LEFT_LOWER)
}

/** Overwrites the lower triangle of L̄ with that of Ā = ½ L⁻ᴴ (P + Pᴴ) L⁻¹, where P = Φ(Lᴴ L̄). */
export function reverseSymbolic(execution: Execution, l: DenseMatrix, bar: DenseMatrix): void {
  multiplyTriangular(execution, l, bar, LEFT_LOWER_ADJOINT)
  halveLower(bar)
  mirror(bar)
  solveTriangular(execution, l, bar, LEFT_LOWER_ADJOINT)
  solveTriangular(execution, l, bar, RIGHT_LOWER)
  scaleDiagonal(bar, 1)
}

/** Makes `a` the Hermitian matrix of its lower triangle. */
export function mirror(a: DenseMatrix): void {
  copyAdjoint(a, 'lower', a)
  scaleDiagonal(a, 1)
}

/** Scales the real part of the diagonal, and drops the imaginary part. */
function scaleDiagonal({ dtype, rows: n, data, offset, ld }: DenseMatrix, scale: number): void {
  const width = widthOf(dtype)
  for (let j = 0, at = width * offset; j < n; j++, at += width * (ld + 1)) {
    data[at] *= scale
    if (width === 2) data[at + 1] = 0
  }
}

function clearAbove({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 1; j < n; j++) data.fill(0, width * (offset + j * ld), width * (offset + j + j * ld))
}

function halveLower({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0; j < n; j++) {
    const end = width * (offset + n + j * ld)
    for (let at = width * (offset + j + j * ld); at < end; at++) data[at] *= 0.5
  }
}
