/** Hermitian and symmetric matrices that are stored in one triangle. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { copyInto, isComplex } from '@cholla/core/internal'
import { checkHermitian, copyAdjoint } from '../matrix/hermitian.ts'
import type { Mirror } from './options.ts'

/** Refuses a Hermitian matrix whose diagonal is not real up to rounding. */
export function checkMirror(a: DenseMatrix, mirror: Mirror): void {
  // With either triangle named, only the diagonal is read.
  if (mirror === 'adjoint') checkHermitian(a, 'lower')
}

export function makeDiagonalReal({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  if (isComplex(dtype)) for (let j = 0; j < n; j++) data[2 * (offset + j + j * ld) + 1] = 0
}

/** Writes the whole matrix that one triangle of `a` stands for. */
export function expand(a: DenseMatrix, triangle: Triangle, mirror: Mirror, target: DenseMatrix): void {
  copyAdjoint(a, triangle, target)
  if (mirror === 'transpose' && isComplex(a.dtype)) conjugateTriangle(target, triangle === 'upper')
  copyInto(a, target, triangle)
  if (mirror === 'adjoint') makeDiagonalReal(target)
}

function conjugateTriangle({ rows: n, data, offset, ld }: DenseMatrix, lower: boolean): void {
  for (let j = 0; j < n; j++) {
    for (let i = lower ? j : 0, end = lower ? n : j; i < end; i++) data[2 * (offset + i + j * ld) + 1] *= -1
  }
}
