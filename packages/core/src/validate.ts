/** Checks of dense matrices that come from a caller. */
import { checkChoice, checkCount } from './arguments.ts'
import { arrayTypeOf, DTYPES, type DType, isValuesOf, unitRoundoff, type Values, widthOf } from './dtype.ts'
import { ChollaError, invalidArgument, nonFiniteEntry } from './errors.ts'
import type { DenseMatrix, Triangle } from './matrix.ts'

/** Checks that `value` is a dense view which lies within its data. */
export function checkDense(name: string, value: unknown): asserts value is DenseMatrix {
  const a = value as DenseMatrix | null | undefined
  if (a?.format !== 'dense') throw invalidArgument(name, 'a dense matrix, as dense() makes', value)
  const { dtype, rows, cols, data, offset, ld } = a
  checkChoice(`${name}.dtype`, dtype, DTYPES)
  checkCount(`${name}.rows`, rows)
  checkCount(`${name}.cols`, cols)
  if (!Number.isInteger(offset) || offset < 0)
    throw invalidArgument(`${name}.offset`, 'a whole number, 0 or more', offset)
  if (!Number.isInteger(ld) || ld < rows) throw invalidArgument(`${name}.ld`, `a whole number, ${rows} or more`, ld)
  const needed = rows === 0 || cols === 0 ? 0 : widthOf(dtype) * (offset + rows + (cols - 1) * ld)
  if (!isValuesOf(dtype, data) || data.length < needed) {
    throw invalidArgument(`${name}.data`, `a ${arrayTypeOf(dtype).name} of ${needed} or more numbers`, data)
  }
}

/** Refuses NaN and Infinity in `a`, or in one triangle of it. */
export function checkFinite(name: string, a: DenseMatrix, triangle?: Triangle): void {
  const { rows, cols, data } = a
  const width = widthOf(a.dtype)
  for (let j = 0; j < cols; j++) {
    const column = width * (a.offset + j * a.ld)
    const end = column + width * (triangle === 'upper' ? Math.min(j + 1, rows) : rows)
    let at = triangle === 'lower' ? column + width * j : column
    if (isAllFinite(data, at, end)) continue
    while (Number.isFinite(data[at])) at++
    throw nonFiniteEntry(name, Math.floor((at - column) / width), j, data[at])
  }
}

/** Zero times a number is zero unless that number is not finite, so one test serves four values. */
export function isAllFinite(values: Values, start = 0, end: number = values.length): boolean {
  let at = start
  for (; at + 3 < end; at += 4) {
    if (0 * values[at] + 0 * values[at + 1] + (0 * values[at + 2] + 0 * values[at + 3]) !== 0) return false
  }
  for (; at < end; at++) if (0 * values[at] !== 0) return false
  return true
}

/**
 * Entries (i, j) and (j, i) count as equal up to rounding when they differ by at most this, times the largest of
 * their own sizes and √|aᵢᵢ aⱼⱼ|. That measure does not change under diagonal scaling, and 64 roundings cover the
 * sums of a finite-element assembly or a product such as BᴴDB.
 */
export function symmetryTolerance(dtype: DType): number {
  return 64 * unitRoundoff(dtype)
}

export function notSymmetric(row: number, col: number): ChollaError {
  const message =
    row === col
      ? `The matrix is not Hermitian: diagonal entry ${row} (counting from 0) is not real`
      : `The matrix is not symmetric (Hermitian, if complex): entries (${row}, ${col}) and (${col}, ${row}) ` +
        "do not match (counting from 0). If only one triangle is filled in, pass triangle: 'lower' or 'upper'"
  return new ChollaError('NOT_SYMMETRIC', message)
}
