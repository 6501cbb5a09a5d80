/** The test for definiteness, and the direction of negative curvature, of Higham's "Cholesky factorization" (2009). */

import type { DenseMatrix, DType, Triangle, Values } from '@cholla/core'
import { block, isSingle, modulus, widthOf, zeros } from '@cholla/core/internal'
import { checkTriangleCall, TRIANGLE_KEYS } from '../arguments.ts'
import { type Execution, type ExecutionOptions, scaledTo } from '../execution.ts'
import { sizeAt } from '../matrix/columns.ts'
import { readHermitian } from '../matrix/hermitian.ts'
import { checkInRange } from '../matrix/range.ts'
import { workLike } from '../matrix/work.ts'
import { choleskyFlops, eliminate } from './factor-lower.ts'
import { diagonalOf } from './full-storage.ts'

/** The options of `definiteness`. */
export interface DefinitenessOptions extends ExecutionOptions {
  /** Reads only this triangle. Without it, both are read and must agree up to rounding. */
  triangle?: Triangle
}

/** The answer of `definiteness`. A no comes with the pivot that failed, and a direction that proves it. */
export type Definiteness<D extends DType = DType> =
  | { readonly positiveDefinite: true }
  | {
      readonly positiveDefinite: false
      /** The first pivot that is not positive, from 0. */
      readonly index: number
      /** A vector p with pᴴ A p ≤ 0, up to rounding. Its largest entry has modulus 1, and those after `index` are 0. */
      readonly direction: Values<D>
      /** pᴴ A p. It is 0, or a few roundings from it, if the leading block that ends at `index` is only singular. */
      readonly curvature: number
    }

/**
 * Whether a Hermitian matrix is positive definite, with a direction of negative curvature if it is not. The answer is
 * exact for a matrix within a few roundings of `a`, which stays as it is. It throws only for input that is not finite
 * or not Hermitian, or whose entries are so far apart in size that their ratios overflow.
 */
export function definiteness<D extends DType>(a: DenseMatrix<D>, options: DefinitenessOptions = {}): Definiteness<D> {
  const call = checkTriangleCall('A', a, options, TRIANGLE_KEYS)
  const execution = scaledTo(call.execution, choleskyFlops(a.dtype, a.rows))
  const { triangle } = options
  const work = workLike(execution, a)
  readHermitian(a, triangle, work)
  let { failed } = eliminate(execution, work, a.rows)
  if (failed < 0) return { positiveDefinite: true }
  // A failed factorization leaves nothing to rely on. The next one stops short, though it may round differently.
  let index: number
  do {
    index = failed
    const [leading, target] = [a, work].map((matrix) => block(matrix, 0, 0, index + 1, index + 1))
    readHermitian(leading, call.triangle, target)
    failed = eliminate(execution, target, index).failed
  } while (failed >= 0)
  return { positiveDefinite: false, index, ...curvatureAt(execution, work, index, diagonalOf(a, index)) }
}

/** With l the part of row k of L before its diagonal, p = [−L₁₁⁻ᴴ lᴴ; 1] has pᴴ A p = aₖₖ − ‖l‖², the failed pivot. */
function curvatureAt<D extends DType>(
  execution: Execution,
  l: DenseMatrix<D>,
  k: number,
  diagonal: number,
): { direction: Values<D>; curvature: number } {
  const p = zeros(l.dtype, l.rows, 1)
  const width = widthOf(l.dtype)
  // Once ‖l‖² exceeds any aₖₖ, the columns so far prove the point, and the next could overflow.
  const enough = isSingle(l.dtype) ? 2 ** 64 : 2 ** 512
  let size = 0
  let count = 0
  for (; count < k && size < enough; count++) {
    const at = width * (k + count * l.ld)
    p.data[width * count] = 0 - l.data[at]
    if (width === 2) p.data[2 * count + 1] = l.data[at + 1]
    size = modulus(size, sizeAt(p, count, 0))
  }
  p.data[width * k] = 1
  solveScaled(execution, block(l, 0, 0, count, count), p)
  checkInRange('direction of negative curvature', p)
  const last = p.data[width * k]
  return { direction: p.data, curvature: Math.min(0, diagonal * last * last - (size * last) ** 2) }
}

/** Solves with Lᴴ in the leading rows of p, and scales all of p down whenever a solved entry passes 1. */
function solveScaled({ kernels }: Execution, l: DenseMatrix, p: DenseMatrix): void {
  for (let j = l.rows - 1; j >= 0; j--) {
    kernels.backwardSolve(block(l, j, j, l.rows - j, 1), block(p, j, 0, l.rows - j, 1))
    const size = sizeAt(p, j, 0)
    if (size > 1) for (let at = 0; at < p.data.length; at++) p.data[at] /= size
  }
}
