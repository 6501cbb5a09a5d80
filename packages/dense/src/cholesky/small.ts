/** For small matrices, whose arithmetic takes less time than allocating their memory and copying them. */
import type { DenseMatrix, DType, Triangle } from '@cholla/core'
import { copyInto, notPositiveDefinite, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { readHermitian } from '../matrix/hermitian.ts'
import type { TinyLoops } from './tiny.ts'

/** Up to this order a factor is cut from a slab: an array of its own takes a microsecond to allocate and free. */
const SLAB_ORDER = 32

/** Four of the largest factors. One factor that is kept holds on to these 32 KiB. */
const SLAB_ENTRIES = 4096

/** Up to this order one copy of a whole matrix, zeros included, is quicker than a copy of each column's lower part. */
export const SMALL_ORDER = 128

let slab: Float64Array | undefined
let used = 0

/** Zeros in the shape of the square `a`, if it is small and `float64`. No part of a slab is handed out twice. */
export function smallZerosLike<D extends DType>({ dtype, rows: n }: DenseMatrix<D>): DenseMatrix<D> | undefined {
  if (dtype !== 'float64' || n > SLAB_ORDER) return undefined
  if (slab === undefined || used + n * n > SLAB_ENTRIES) {
    slab = new Float64Array(SLAB_ENTRIES)
    used = 0
  }
  used += n * n
  return view('float64', n, n, slab, used - n * n) as DenseMatrix<D>
}

/** Writes the factor of `a` to the compact `l`, without a kernel. Gives ‖A‖₁. */
export function factorByLoops(
  loops: TinyLoops,
  a: DenseMatrix,
  triangle: Triangle | undefined,
  l: DenseMatrix,
): number {
  const norm = readHermitian(a, triangle, l)
  const failed = loops.factor(l.rows, l.data, widthOf(l.dtype) * l.offset)
  if (failed >= 0) throw notPositiveDefinite(failed)
  return norm
}

/** The same by a kernel. `a` is read straight into the scratch, where the kernel copies nothing. */
export function factorInScratch(
  kernels: KernelSet,
  a: DenseMatrix,
  triangle: Triangle | undefined,
  l: DenseMatrix,
): number {
  const { dtype, rows: n } = l
  const work = view(dtype, n, n, kernels.scratch.fill(0, 0, widthOf(dtype) * n * n))
  const norm = readHermitian(a, triangle, work)
  const failed = kernels.potrf(work, 'lower')
  if (failed >= 0) throw notPositiveDefinite(failed)
  copyInto(work, l)
  return norm
}
