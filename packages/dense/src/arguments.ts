/** Checks of arguments that several factorizations share. */
import { ChollaError, type DenseMatrix, type StoredMatrix, type Triangle } from '@cholla/core'
import {
  bytesPerEntry,
  checkChoice,
  checkDense,
  checkFactorDType,
  checkFactorFits,
  checkFinite,
  checkOptionKeys,
  checkSquare,
  type FactorLimit,
  invalidArgument,
  TRIANGLES,
  widthOf,
} from '@cholla/core/internal'
import { EXECUTION_KEYS, type Execution, type ExecutionOptions, executionFor } from './execution.ts'

export const TRIANGLE_KEYS: readonly string[] = ['triangle', ...EXECUTION_KEYS]

export function checkZeroTolerance(value: unknown): void {
  if (value === undefined || (typeof value === 'number' && value >= 0 && value <= 1)) return
  throw invalidArgument('zeroTolerance', 'a number from 0 to 1', value)
}

/** Checks that `a` is a dense matrix of the dtype of `factor`. */
export function checkSameDType(name: string, a: DenseMatrix, { dtype }: Pick<DenseMatrix, 'dtype'>): void {
  checkDense(name, a)
  checkFactorDType(name, a, dtype)
}

/** Checks that `a` can take the place of the matrix behind `factor`. */
export function checkReplacement(a: DenseMatrix, factor: DenseMatrix): void {
  const { rows, cols } = factor
  checkSameDType('A', a, factor)
  if (a.rows !== rows || a.cols !== cols) {
    throw new ChollaError('PATTERN_MISMATCH', `The factor is ${rows} × ${cols}, but A is ${a.rows} × ${a.cols}`)
  }
}

export function checkPositiveDiagonal({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0, at = width * offset; j < n; j++, at += width * (ld + 1)) {
    if (data[at] > 0 && (width === 1 || data[at + 1] === 0)) continue
    const message = `factor is no Cholesky factor: its diagonal entry ${j} (counting from 0) is not real and positive`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
}

export function checkIndex(index: number, end: number): void {
  if (Number.isInteger(index) && index >= 0 && index < end) return
  throw invalidArgument('index', `a whole number, 0 or more and less than ${end}`, index)
}

/** Checks that `a` is a dense matrix with the dtype and the rows of `factor`. */
export function checkConforms(name: string, a: DenseMatrix, factor: Pick<DenseMatrix, 'dtype' | 'rows'>): void {
  const { rows } = factor
  checkSameDType(name, a, factor)
  if (a.rows !== rows) throw invalidArgument(`${name}.rows`, `${rows}, the order of the factor`, a.rows)
}

/** As `checkConforms`, and that the entries are finite. */
export function checkColumns(name: string, columns: DenseMatrix, factor: Pick<DenseMatrix, 'dtype' | 'rows'>): void {
  checkConforms(name, columns, factor)
  checkFinite(name, columns)
}

export interface TriangleCall {
  readonly execution: Execution
  readonly triangle: Triangle
}

/** Checks a square matrix, and the options of a routine that works on one triangle of it. */
export function checkTriangleCall(
  name: string,
  a: DenseMatrix,
  options: ExecutionOptions & { triangle?: Triangle },
  keys: readonly string[],
): TriangleCall {
  checkDense(name, a)
  checkSquare(name, a)
  checkOptionKeys(options, keys)
  const execution = executionFor(a.dtype, options)
  const { triangle = 'lower' } = options
  checkChoice('triangle', triangle, TRIANGLES)
  return { execution, triangle }
}

/** The factor of a matrix that is not sparse is as large as the matrix, which fits. So only the caller's limit can refuse it. */
export function checkDenseFactorFits(a: DenseMatrix | StoredMatrix, limit: FactorLimit): void {
  if (limit.maxFactorBytes === undefined) return
  checkFactorFits(a.format === 'dense' ? bytesPerEntry(a.dtype) * a.rows * a.cols : a.data.byteLength, limit)
}
