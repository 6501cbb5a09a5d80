/** A matrix and its factor, as the abstract system that refinement works on. */
import type { DenseMatrix, Matrix, Triangle } from '@cholla/core'
import { copyOf, isComplex, widthOf } from '@cholla/core/internal'
import type { Block, LinearSystem } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { hermitianLower, joinParts, promotedDType, splitParts } from '@cholla/sparse/internal'
import type { Factor } from './method.ts'
import { addProduct } from './product.ts'

/** The system for right-hand sides like `b`. A real factor solves for the two parts of a complex one side by side. */
export function systemOf(a: Matrix, factor: Factor, b: Block): LinearSystem {
  const splits = isComplex(b.dtype) && !isComplex(a.dtype)
  return {
    dtype: promotedDType(a.dtype, b),
    norm: norm(a, 'infinity'),
    addProduct: (x, y) => addProduct(a, x, y),
    solve: (rhs) => (splits ? joinParts(factor.solve(splitParts(rhs))) : factor.solve(rhs)),
  }
}

/** The matrix that the caller means: with `triangle`, the Hermitian one that this triangle of `a` defines. */
export function intendedMatrix(a: Matrix, triangle: Triangle | undefined): Matrix {
  if (triangle === undefined) return a
  return a.format === 'csc' ? hermitianLower('A', a, triangle) : mirrored(a, triangle)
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
