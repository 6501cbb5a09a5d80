/** Solutions without Q, by the corrected semi-normal equations (Björck): (AᴴA)⁺ = R⁺ R⁺ᴴ, and refinement against A. */
import { ChollaError, type DenseMatrix, type SparseMatrix } from '@cholla/core'
import { block, copyInto, copyOperand, unitRoundoff, zeros } from '@cholla/core/internal'
import { columnNorm } from '@cholla/dense/internal'
import { norm } from '@cholla/sparse'
import {
  addProducts,
  conjugateInPlace,
  type DoubleMatrix,
  transposeStored,
  widenOperand,
} from '@cholla/sparse/internal'
import type { Direction } from './fronts/reflections.ts'
import type { Inverse } from './rank/inverse.ts'

/** One correction is the rule. Each gains about as many digits as a solve with Q would have right. */
const MAX_CORRECTIONS = 30

/** Corrections that stop shrinking above this part of x have not found it. */
const LARGEST_STALL = 1e-3

/** op(A)⁺ B */
export function solveSemiNormal(a: SparseMatrix, inverse: Inverse, b: DenseMatrix, operation: Direction): DenseMatrix {
  const adjoint = conjugateInPlace(transposeStored(a))
  const times = (matrix: SparseMatrix, x: DoubleMatrix): DoubleMatrix => {
    const product = zeros(x.dtype, matrix.rows, 1)
    addProducts(matrix, x, product)
    return product
  }
  const overGram = (x: DoubleMatrix): DoubleMatrix =>
    widenOperand('x', inverse.apply(inverse.applyAdjoint(copyOperand('x', x, a.dtype, a.cols))), a.dtype, a.cols)
  const [matrix, estimate] =
    operation === 'none'
      ? [a, (r: DoubleMatrix): DoubleMatrix => overGram(times(adjoint, r))]
      : [adjoint, (r: DoubleMatrix): DoubleMatrix => times(a, overGram(r))]
  const [x, size] = [zeros(a.dtype, matrix.cols, b.cols), norm(a, 'frobenius') || 1]
  for (let j = 0; j < b.cols; j++) {
    copyInto(corrected(matrix, size, estimate, block(b, 0, j, b.rows, 1)), block(x, 0, j, x.rows, 1))
  }
  return x
}

function corrected(
  a: SparseMatrix,
  size: number,
  estimate: (r: DoubleMatrix) => DoubleMatrix,
  b: DenseMatrix,
): DoubleMatrix {
  const x = estimate(widenOperand('b', b, a.dtype, a.rows))
  let [last, change] = [Infinity, Infinity]
  for (let step = 0; step < MAX_CORRECTIONS; step++) {
    const excess = widenOperand('b', b, a.dtype, a.rows)
    for (let at = 0; at < excess.data.length; at++) excess.data[at] = -excess.data[at]
    addProducts(a, x, excess)
    const error = estimate(excess)
    for (let at = 0; at < x.data.length; at++) x.data[at] -= error.data[at]
    const length = columnNorm(error)
    change = length && length / (columnNorm(x) + columnNorm(b) / size)
    if (change <= 16 * unitRoundoff(a.dtype) || !(length < last / 2)) break
    last = length
  }
  if (change <= LARGEST_STALL) return x
  throw new ChollaError(
    'SINGULAR',
    'A is too ill-conditioned to solve with R alone: the corrections do not converge. ' +
      'Keep Q, or give b to the factorization as the option rhs',
  )
}
