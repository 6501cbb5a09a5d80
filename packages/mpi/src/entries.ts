/** A Hermitian matrix as a function of its positions. */
import { ChollaError, type DType, type Scalar, type Triangle, type Values } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkOptionKeys,
  DTYPES,
  invalidArgument,
  isComplex,
  isComplexScalar,
  nonFiniteEntry,
  notSymmetric,
  symmetryTolerance,
  TRIANGLES,
} from '@cholla/core/internal'

/** A Hermitian matrix, as a function that gives its entries. */
export interface HermitianInit<D extends DType = DType> {
  /** And columns. */
  rows: number
  /** By default `'float64'`. */
  dtype?: D
  /** The triangle that `entry` is asked for. By default `'lower'`. */
  triangle?: Triangle
  /** Entry (row, col), counting from 0. Each rank asks only for its own. */
  entry(row: number, col: number): Scalar
}

export interface Source<D extends DType = DType> {
  readonly rows: number
  readonly dtype: D
  readonly triangle: Triangle
  /** Writes entry (i, j) of the lower triangle to entry `at` of `data`. */
  write(i: number, j: number, data: Values, at: number): void
}

export function sourceOf<D extends DType>(
  call: string,
  init: HermitianInit<D>,
  otherKeys: readonly string[],
): Source<D> {
  checkOptionKeys(init, ['rows', 'dtype', 'triangle', 'entry', ...otherKeys], call)
  const { rows, dtype = 'float64' as D, triangle = 'lower', entry } = init
  checkCount('rows', rows)
  checkChoice('dtype', dtype, DTYPES)
  checkChoice('triangle', triangle, TRIANGLES)
  if (typeof entry !== 'function') throw invalidArgument('entry', 'a function of a row and a column', entry)
  const [isUpper, complex] = [triangle === 'upper', isComplex(dtype)]

  function write(i: number, j: number, data: Values, at: number): void {
    const row = isUpper ? j : i
    const col = isUpper ? i : j
    const value = entry(row, col)
    const isReal = typeof value === 'number'
    if (!isReal && !(complex && isComplexScalar(value))) {
      throw invalidArgument(
        `entry(${row}, ${col})`,
        complex ? 'a number or { re, im }' : `a number, since dtype is ${dtype}`,
        value,
      )
    }
    const first = complex ? 2 * at : at
    data[first] = isReal ? value : value.re
    if (!Number.isFinite(data[first])) throw nonFiniteEntry('A', row, col, data[first])
    if (!complex) return
    const im = isReal ? 0 : value.im
    if (i === j && Math.abs(im) > symmetryTolerance(dtype) * Math.abs(data[first])) throw notSymmetric(i, i)
    data[first + 1] = i === j ? 0 * im : isUpper ? -im : im
    if (!Number.isFinite(data[first + 1])) throw nonFiniteEntry('A', row, col, data[first + 1])
  }
  return { rows, dtype, triangle, write }
}

export function notDistributed(call: string, more = ''): ChollaError {
  return new ChollaError(
    'INVALID_ARGUMENT',
    `${call} needs a matrix from distributedDense, distributedBand or scatter${more}`,
  )
}
