/** Cholesky that skips tiny pivots, as interior point methods want (Wright, SIAM J. Optim. 9, 1999). */
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { allocate, block, copyInto, invalidArgument, isSingle, view, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT } from '@cholla/kernels/internal'

export interface SkipOptions {
  /**
   * A pivot of at most this times the largest diagonal entry, or a negative one, is skipped: it is made huge, so that a
   * solve ignores its equation and gives 0 for its unknown. Scale A to a unit diagonal first.
   */
  skipTolerance?: number
}

/** Diagonal entries of L: one up to `least` becomes `huge`. */
export interface Skipping {
  readonly least: number
  readonly huge: number
}

export function checkedSkipTolerance({ skipTolerance }: SkipOptions): number | undefined {
  if (skipTolerance === undefined || (typeof skipTolerance === 'number' && skipTolerance >= 0 && skipTolerance < 1))
    return skipTolerance
  throw invalidArgument('skipTolerance', 'a number from 0 to below 1', skipTolerance)
}

/** `huge` is far beyond the precision, and yet its reciprocal can be squared within the normal numbers. */
export function skippingFor({ dtype, cols, colPtr, rowIndex, values }: SparseMatrix, tolerance: number): Skipping {
  let largest = 0
  for (let j = 0; j < cols; j++) {
    if (colPtr[j] < colPtr[j + 1] && rowIndex[colPtr[j]] === j)
      largest = Math.max(largest, values[widthOf(dtype) * colPtr[j]])
  }
  const exponent = Math.ceil(Math.log2(largest || 1) / 2) + (isSingle(dtype) ? 30 : 100)
  return { least: Math.sqrt(tolerance * largest), huge: 2 ** exponent }
}

/** The kernels, with a `potrf` for lower triangles that cannot fail. A block with a pivot to skip is halved until it is found. */
export function skippingKernels(kernels: KernelSet, { least, huge }: Skipping): KernelSet {
  const { dtype } = kernels
  const width = widthOf(dtype)
  let room = allocate(dtype, 0)

  function factor(a: DenseMatrix): void {
    const { rows: n, data, offset, ld } = a
    if (room.length < width * n * n) room = allocate(dtype, Math.min(2 * n, LEAF_SIZE) ** 2)
    const before = view(dtype, n, n, room)
    copyInto(a, before, 'lower')
    let isSound = kernels.potrf(a, 'lower') < 0
    for (let j = 0; isSound && j < n; j++) isSound = data[width * (offset + j * (ld + 1))] > least
    if (isSound) return
    if (n === 1) return void data.set([huge, 0].slice(0, width), width * offset)
    copyInto(before, a, 'lower')
    const half = n >> 1
    const [a11, a21, a22] = [
      block(a, 0, 0, half, half),
      block(a, half, 0, n - half, half),
      block(a, half, half, n - half, n - half),
    ]
    factor(a11)
    kernels.trsm(a11, a21, RIGHT_LOWER_ADJOINT)
    kernels.herk(-1, a21, 1, a22, LOWER_RANK)
    factor(a22)
  }

  const potrf: KernelSet['potrf'] = (a) => {
    factor(a)
    return -1
  }
  return Object.create(kernels, { potrf: { value: potrf } })
}
