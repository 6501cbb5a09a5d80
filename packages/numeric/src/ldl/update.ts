import type { DenseMatrix } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'
import { multiplyAlone, plain } from '@cholla/dense/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { WORK_AREA } from '@cholla/symbolic/internal'

/** Eliminated columns of a front: L, in the rows of the whole front, and their part of D. */
interface Eliminated {
  readonly l: DenseMatrix
  readonly d: DenseMatrix
  readonly hermitian: boolean
}

/**
 * target = β target − L D Lᴴ, for the block of the front at (row, col), which lies below the diagonal or starts on it.
 * L D is formed in the second work area.
 */
export function subtractEliminated(
  kernels: KernelSet,
  { l, d, hermitian }: Eliminated,
  beta: 0 | 1,
  target: DenseMatrix,
  row: number,
  col: number,
): void {
  const operation = hermitian ? 'adjoint' : 'transpose'
  const triangle = row === col ? 'lower' : undefined
  for (let j = 0; j < target.cols; j += LEAF_SIZE) {
    const cols = Math.min(LEAF_SIZE, target.cols - j)
    const top = triangle ? j : 0
    const c = block(target, top, j, target.rows - top, cols)
    let p = 0
    do {
      const depth = wholePivots(d, p)
      const scaled = view(l.dtype, cols, depth, kernels.scratch, WORK_AREA)
      const form = { hermitian, inverse: false, limit: Infinity }
      kernels.scaleByPivots(block(l, col + j, p, cols, depth), block(d, 0, p, 3, depth), scaled, form)
      const a = block(l, row + top, p, c.rows, depth)
      const kept = p === 0 ? beta : 1
      if (triangle && c.rows === cols) kernels.gemmt(-1, a, scaled, kept, c, { a: 'none', b: operation, triangle })
      else multiplyAlone(kernels, { alpha: -1, a: plain(a), b: { matrix: scaled, operation }, beta: kept, c, triangle })
      p += depth
    } while (p < l.cols)
  }
}

/** As many columns from `first` on as a kernel takes, without cutting a 2 × 2 pivot. */
function wholePivots({ dtype, cols, data, offset, ld }: DenseMatrix, first: number): number {
  if (cols - first <= LEAF_SIZE) return cols - first
  const width = widthOf(dtype)
  const below = width * (offset + 1 + (first + LEAF_SIZE - 1) * ld)
  return data[below] !== 0 || data[below + width - 1] !== 0 ? LEAF_SIZE - 1 : LEAF_SIZE
}
