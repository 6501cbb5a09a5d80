/** A block of reflections with vectors V is I − V S⁻¹ Vᴴ, where S is the upper triangle of VᴴV with its diagonal halved. */
import type { DenseMatrix } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'
import { addVectorProduct, adjointOf, plain } from '@cholla/dense/internal'
import { type KernelSet, LEAF_SIZE, type ProductForm, type TriangularForm } from '@cholla/kernels'
import { PLAIN } from '@cholla/kernels/internal'

export type Direction = 'none' | 'adjoint'

export const UPPER_FORMS: Readonly<Record<Direction, TriangularForm>> = {
  none: { side: 'left', triangle: 'upper', operation: 'none', unit: false },
  adjoint: { side: 'left', triangle: 'upper', operation: 'adjoint', unit: false },
}

const ADJOINT_TIMES: ProductForm = { a: 'adjoint', b: 'none' }

/** Multiplies C by a block, or by its adjoint. V has its ones and zeros. It overwrites the start of the scratch. */
export function applyBlock(
  kernels: KernelSet,
  v: DenseMatrix,
  s: DenseMatrix,
  c: DenseMatrix,
  direction: Direction,
): void {
  if (v.cols === 0) return
  if (c.cols === 1) {
    applyToColumn(kernels, v, s, c, direction)
    return
  }
  const height = Math.min(LEAF_SIZE, 8 * Math.ceil(v.rows / Math.ceil(v.rows / LEAF_SIZE) / 8))
  for (let j = 0; j < c.cols; j += LEAF_SIZE) {
    const w = view(c.dtype, v.cols, Math.min(LEAF_SIZE, c.cols - j), kernels.scratch)
    for (let i = 0; i < v.rows; i += height) {
      const rows = Math.min(height, v.rows - i)
      kernels.gemm(1, block(v, i, 0, rows, v.cols), block(c, i, j, rows, w.cols), i === 0 ? 0 : 1, w, ADJOINT_TIMES)
    }
    kernels.trsm(s, w, UPPER_FORMS[direction])
    for (let i = 0; i < v.rows; i += height) {
      const rows = Math.min(height, v.rows - i)
      kernels.gemm(-1, block(v, i, 0, rows, v.cols), w, 1, block(c, i, j, rows, w.cols), PLAIN)
    }
  }
}

function applyToColumn(kernels: KernelSet, v: DenseMatrix, s: DenseMatrix, c: DenseMatrix, direction: Direction): void {
  const w = view(c.dtype, v.cols, 1, kernels.scratch)
  w.data.fill(0, 0, widthOf(c.dtype) * w.rows)
  addVectorProduct(kernels, 1, adjointOf(v), c, w)
  kernels.trsm(s, w, UPPER_FORMS[direction])
  addVectorProduct(kernels, -1, plain(v), w, c)
}
