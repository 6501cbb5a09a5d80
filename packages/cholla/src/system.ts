/** A matrix and its factor, as the abstract system that refinement works on. */
import type { DenseMatrix, DType, Triangle } from '@cholla/core'
import { copyOf, isComplex, widthOf } from '@cholla/core/internal'
import type { Block, LinearSystem } from '@cholla/refine'
import { hermitianLower, joinParts, promotedDType, splitParts } from '@cholla/sparse/internal'
import { type AnyMatrix, norm } from './formats.ts'
import type { Factor } from './method.ts'
import { addProduct } from './product.ts'

/** The system for right-hand sides like `b`. */
export function systemOf(a: AnyMatrix, factor: Factor, b: Block): LinearSystem {
  return {
    dtype: promotedDType(a.dtype, b),
    norm: norm(a, 'infinity'),
    addProduct: (x, y) => addProduct(a, x, y),
    solve: (rhs) => solveBlock(a.dtype, factor, rhs),
  }
}

/** Solves with a factor of `dtype`. A real one solves for the two parts of a complex `b` side by side. */
export function solveBlock(dtype: DType, factor: Factor, b: Block): DenseMatrix {
  return isComplex(b.dtype) && !isComplex(dtype) ? joinParts(factor.solve(splitParts(b))) : factor.solve(b)
}

/** The matrix that the caller means: with `triangle`, the Hermitian one that this triangle of `a` defines. */
export function intendedMatrix(a: AnyMatrix, triangle: Triangle | undefined): AnyMatrix {
  if (triangle === undefined) return a
  if (a.format === 'csc') return hermitianLower('A', a, triangle)
  return a.format === 'dense' ? mirrored(a, triangle) : a
}

function mirrored(a: DenseMatrix, triangle: Triangle): DenseMatrix {
  const full = copyOf(a)
  const { data, rows: n } = full
  const width = widthOf(a.dtype)
  const [down, across] = triangle === 'lower' ? [width, width * n] : [width * n, width]
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const from = i * down + j * across
      const to = j * down + i * across
      data[to] = data[from]
      if (width === 2) data[to + 1] = -data[from + 1]
    }
  }
  return full
}
