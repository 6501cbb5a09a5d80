/** The checks of the routines that change or differentiate a caller's factor. */
import { ChollaError, type DenseMatrix, type Operand, type Triangle } from '@cholla/core'
import { checkFinite, copyOperand, invalidArgument, isSingle, widthOf } from '@cholla/core/internal'
import { checkIndex, checkPositiveDiagonal, checkTriangleCall, TRIANGLE_KEYS, type TriangleCall } from '../arguments.ts'
import type { TriangleOptions } from '../cholesky/in-place.ts'

/** Checks a factor as `potrf` leaves it, and the options that come with it. */
export function checkFactorCall(
  factor: DenseMatrix,
  options: TriangleOptions,
  keys: readonly string[] = TRIANGLE_KEYS,
): TriangleCall {
  const call = checkTriangleCall('factor', factor, options, keys)
  checkSquarable('factor', factor, call.triangle)
  checkPositiveDiagonal(factor)
  return call
}

/** Refuses an entry that is not finite, or whose square is not. With the rest, no step of an update can overflow. */
export function checkSquarable(name: string, a: DenseMatrix, triangle?: Triangle): void {
  const { dtype, rows, cols, data, offset, ld } = a
  const width = widthOf(dtype)
  const limit = isSingle(dtype) ? 2 ** 64 : 2 ** 512
  for (let j = 0; j < cols; j++) {
    const column = width * (offset + j * ld)
    const end = column + width * (triangle === 'upper' ? j + 1 : rows)
    for (let at = triangle === 'lower' ? column + width * j : column; at < end; at++) {
      if (Math.abs(data[at]) < limit) continue
      checkFinite(name, a, triangle)
      throw new ChollaError(
        'NON_FINITE',
        `${name} holds ${data[at]}, whose square overflows ${dtype}. Scale the problem`,
      )
    }
  }
}

/** A checked copy of the `column` that is to be inserted into `factor` at `index`. */
export function checkedInsertion({ dtype, rows }: DenseMatrix, index: number, column: Operand): DenseMatrix {
  checkIndex(index, rows + 1)
  const entries = copyOperand('column', column, dtype, rows + 1)
  if (entries.cols !== 1) throw invalidArgument('column.cols', '1', entries.cols)
  checkFinite('column', entries)
  return entries
}
