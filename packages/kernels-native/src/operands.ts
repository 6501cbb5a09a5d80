/** Native code trusts its arguments, so these checks are all that stands between a wrong view and a crash. */
import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
import { checkDense, invalidArgument, isValuesOf, MAX_INDEX, widthOf } from '@cholla/core/internal'
import type { Operation } from '@cholla/kernels'

export const rowsOf = (a: DenseMatrix, operation: Operation): number => (operation === 'none' ? a.rows : a.cols)
export const colsOf = (a: DenseMatrix, operation: Operation): number => (operation === 'none' ? a.cols : a.rows)

const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= MAX_INDEX

/** Checks that op(`a`) is `rows` × `cols`, has entries of `dtype`, and lies within its array. */
export function checkOperand(
  name: string,
  dtype: DType,
  a: DenseMatrix,
  rows: number,
  cols: number,
  operation: Operation = 'none',
): void {
  if (!isSound(dtype, a)) {
    checkDense(name, a)
    if (a.dtype !== dtype) throw invalidArgument(`${name}.dtype`, `'${dtype}'`, a.dtype)
    throw invalidArgument(`${name}.ld`, `at most ${MAX_INDEX}`, a.ld)
  }
  if (rowsOf(a, operation) !== rows || colsOf(a, operation) !== cols) {
    const expected = operation === 'none' ? `${rows} × ${cols}` : `${cols} × ${rows}`
    throw new ChollaError('INVALID_ARGUMENT', `${name} must be ${expected}, got ${a.rows} × ${a.cols}`)
  }
}

/** The test of `checkDense`, without the cost of wording a refusal. */
function isSound(dtype: DType, a: DenseMatrix): boolean {
  const { rows, cols, data, offset, ld } = a
  if (a.dtype !== dtype || !isValuesOf(dtype, data)) return false
  if (!isIndex(rows) || !isIndex(cols) || !isIndex(ld) || ld < rows) return false
  if (!Number.isInteger(offset) || offset < 0) return false
  return rows === 0 || cols === 0 || widthOf(dtype) * (offset + rows + (cols - 1) * ld) <= data.length
}
