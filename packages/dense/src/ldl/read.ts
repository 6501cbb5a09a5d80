/** Reading a caller's matrix that is Hermitian or complex symmetric. */
import { ChollaError, type DenseMatrix, type Triangle } from '@cholla/core'
import { checkFinite, copyInto, isComplex, modulus, symmetryTolerance } from '@cholla/core/internal'
import { copyAdjoint, readHermitian } from '../matrix/hermitian.ts'
import { conjugate } from '../matrix/rows.ts'

export type LdlSymmetry = 'hermitian' | 'symmetric'

export interface Reading {
  /** Whether A = Aᴴ, which includes every real matrix. */
  readonly hermitian: boolean
  /** ‖A‖₁ */
  readonly norm: number
}

/** Copies `a` into the lower triangle of the compact `target`. With no `symmetry` it is Hermitian if it can be. */
export function readSelfTransposed(
  a: DenseMatrix,
  { triangle, symmetry }: { triangle?: Triangle; symmetry?: LdlSymmetry },
  target: DenseMatrix,
): Reading {
  if (symmetry !== 'symmetric' || !isComplex(a.dtype)) {
    try {
      return { hermitian: true, norm: readHermitian(a, triangle, target) }
    } catch (error) {
      const isMismatch = error instanceof ChollaError && error.code === 'NOT_SYMMETRIC'
      if (!isMismatch || symmetry === 'hermitian' || !isComplex(a.dtype)) throw error
    }
  }
  checkFinite('A', a, triangle)
  if (triangle === undefined) checkEqualsTranspose(a, symmetry ? 'not symmetric' : 'neither Hermitian nor symmetric')
  if (triangle === 'upper') {
    copyAdjoint(a, 'upper', target)
    conjugate(target)
  } else copyInto(a, target, 'lower')
  return { hermitian: false, norm: symmetricNorm(target) }
}

function checkEqualsTranspose({ dtype, rows: n, data, offset, ld }: DenseMatrix, verdict: string): void {
  const sizeAt = (at: number): number => modulus(data[at], data[at + 1])
  const rootAt = (i: number): number => Math.sqrt(sizeAt(2 * (offset + i + i * ld)))
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const below = 2 * (offset + i + j * ld)
      const above = 2 * (offset + j + i * ld)
      if (data[below] === data[above] && data[below + 1] === data[above + 1]) continue
      const difference = modulus(data[below] - data[above], data[below + 1] - data[above + 1])
      if (difference <= symmetryTolerance(dtype) * Math.max(sizeAt(below), rootAt(i) * rootAt(j))) continue
      const message =
        `The matrix is ${verdict}: entries (${i}, ${j}) and (${j}, ${i}) differ (counting from 0). ` +
        "If only one triangle is filled in, pass triangle: 'lower' or 'upper'"
      throw new ChollaError('NOT_SYMMETRIC', message)
    }
  }
}

function symmetricNorm({ rows: n, data }: DenseMatrix): number {
  const sums = new Float64Array(n)
  let norm = 0
  for (let j = 0; j < n; j++) {
    let sum = sums[j]
    for (let i = j, at = 2 * (j + j * n); i < n; i++, at += 2) {
      const size = modulus(data[at], data[at + 1])
      sum += size
      sums[i] += size
    }
    norm = Math.max(norm, sum)
  }
  return norm
}
