/** Changes to a factor that `potrf` left, in O(n²) operations for each rank. */

import type { DenseMatrix, DType, Operand } from '@cholla/core'
import { checkFinite, copyOperand, zeros } from '@cholla/core/internal'
import { checkIndex, type TriangleCall } from '../arguments.ts'
import type { TriangleOptions } from '../cholesky/in-place.ts'
import type { Execution } from '../execution.ts'
import { lowerCopy, storeLower } from '../matrix/work.ts'
import { checkedInsertion, checkFactorCall } from './checks.ts'
import { downdateLower, insertIntoLower, removeFromLower, updateLower } from './core.ts'

/**
 * Overwrites the factor of A, as `potrf` left it, with that of A + X Xᴴ. `x` is a vector or an n × k matrix, for either
 * triangle, and is not changed.
 */
export function choleskyUpdate(factor: DenseMatrix, x: Operand, options: TriangleOptions = {}): void {
  changeRank(updateLower, factor, x, options)
}

/**
 * Overwrites the factor of A with that of A − X Xᴴ. If that matrix is not positive definite, it throws
 * `NOT_POSITIVE_DEFINITE` and the factor is as it was. The error is of the order of ε ‖A‖, so a result far smaller
 * than A has fewer correct digits than a new factorization would give.
 */
export function choleskyDowndate(factor: DenseMatrix, x: Operand, options: TriangleOptions = {}): void {
  changeRank(downdateLower, factor, x, options)
}

/**
 * Gives a new factor, of A with a row and column added at `index`, from 0 to n. `column` is that column of the larger
 * matrix: n + 1 entries, with the diagonal one at `index`. Throws `NOT_POSITIVE_DEFINITE` if that matrix has no factor.
 * The other triangle of the result is zero.
 */
export function choleskyInsert<D extends DType>(
  factor: DenseMatrix<D>,
  index: number,
  column: Operand,
  options: TriangleOptions = {},
): DenseMatrix<D> {
  const call = checkFactorCall(factor, options)
  const entries = checkedInsertion(factor, index, column)
  return resize(call, factor, (single, l) => insertIntoLower(single, l, index, entries))
}

/** Gives a new factor, of A without its row and column `index`. The other triangle of the result is zero. */
export function choleskyRemove<D extends DType>(
  factor: DenseMatrix<D>,
  index: number,
  options: TriangleOptions = {},
): DenseMatrix<D> {
  const call = checkFactorCall(factor, options)
  checkIndex(index, factor.rows)
  return resize(call, factor, (single, l) => removeFromLower(single, l, index))
}

function changeRank(change: typeof updateLower, factor: DenseMatrix, x: Operand, options: TriangleOptions): void {
  const call = checkFactorCall(factor, options)
  const columns = copyOperand('X', x, factor.dtype, factor.rows)
  checkFinite('X', columns)
  const l = call.triangle === 'lower' ? factor : lowerCopy(call.execution, factor, call.triangle)
  change(call.execution, l, columns)
  if (l !== factor) storeLower(l, call.triangle, factor)
}

/** A change of rank 1 has no use for threads, and without them the result is in ordinary memory. */
function resize<D extends DType>(
  { execution, triangle }: TriangleCall,
  factor: DenseMatrix<D>,
  change: (single: Execution, l: DenseMatrix) => DenseMatrix,
): DenseMatrix<D> {
  const single = { ...execution, threads: 1 }
  if (triangle === 'lower') return change(single, factor) as DenseMatrix<D>
  const lower = change(single, lowerCopy(single, factor, triangle))
  const upper = zeros(factor.dtype, lower.rows, lower.rows)
  storeLower(lower, triangle, upper)
  return upper
}
