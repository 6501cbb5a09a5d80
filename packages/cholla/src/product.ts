/** The product in a residual. For a dense matrix and many columns it costs as much as the solve, so it needs the kernels. */
import type { DenseMatrix, Matrix } from '@cholla/core'
import { block, copyOperand } from '@cholla/core/internal'
import { kernelSet, LEAF_SIZE } from '@cholla/kernels'
import type { Block } from '@cholla/refine'
import { throwIfStopped } from '@cholla/scheduler/internal'
import { adjoint } from '@cholla/sparse'
import { addProducts } from '@cholla/sparse/internal'
import { addStoredProduct, isStored } from '@cholla/storage/internal'
import type { AnyMatrix } from './formats.ts'

/** With fewer columns, copying and packing A for the kernels takes longer than plain loops take to multiply. */
const MIN_KERNEL_COLUMNS = 4

/** Y += A X, in double precision. */
export function addProduct(a: AnyMatrix, x: Block, y: Block): void {
  throwIfStopped()
  if (isStored(a)) addStoredProduct(a, x, y)
  else if (a.format === 'dense' && x.cols >= MIN_KERNEL_COLUMNS) addTiledProduct(a, 'none', x, y)
  else addProducts(a, x, y)
}

/** Y += Aᴴ X, in double precision. */
export function addAdjointProduct(a: Matrix, x: Block, y: Block): void {
  if (a.format === 'dense') addTiledProduct(a, 'adjoint', x, y)
  else addProducts(adjoint(a), x, y)
}

/** Always on the built-in kernels, so that a caller's own kernels are not the judge of their solution. */
function addTiledProduct(a: DenseMatrix, operation: 'none' | 'adjoint', x: DenseMatrix, y: DenseMatrix): void {
  const kernels = kernelSet(x.dtype)
  const form = { a: operation, b: 'none' } as const
  for (let i = 0; i < a.rows; i += LEAF_SIZE) {
    for (let p = 0; p < a.cols; p += LEAF_SIZE) {
      const stored = tileAt(a, i, p)
      const widened = a.dtype === x.dtype ? stored : copyOperand('A', stored, x.dtype, stored.rows)
      const [from, to] = operation === 'none' ? [p, i] : [i, p]
      for (let j = 0; j < x.cols; j += LEAF_SIZE)
        kernels.gemm(1, widened, tileAt(x, from, j), 1, tileAt(y, to, j), form)
    }
  }
}

function tileAt(a: DenseMatrix, row: number, col: number): DenseMatrix {
  return block(a, row, col, Math.min(LEAF_SIZE, a.rows - row), Math.min(LEAF_SIZE, a.cols - col))
}
