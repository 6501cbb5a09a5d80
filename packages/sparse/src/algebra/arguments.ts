/** Checks of the arguments of the algebra. */
import type { DType, Scalar, SparseMatrix, Symmetry } from '@cholla/core'
import { ChollaError } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkOptionKeys,
  checkSquare,
  DTYPES,
  imaginaryPart,
  invalidArgument,
  isComplex,
  isComplexScalar,
  isList,
  realPart,
} from '@cholla/core/internal'
import { checkedCanonical, checkFiniteEntries } from '../csc/check.ts'
import { SYMMETRIES } from '../csc/csc.ts'

/** The size and kind of a matrix to be made. */
export interface SparseShape<D extends DType = DType> {
  rows: number
  cols: number
  /** By default `'float64'`. */
  dtype?: D
  /** By default `'general'`. */
  symmetry?: Symmetry
}

export function checkedShape<D extends DType>(
  call: string,
  init: SparseShape<D>,
  otherKeys: string[] = [],
): Required<SparseShape<D>> {
  checkOptionKeys(init, ['rows', 'cols', 'dtype', 'symmetry', ...otherKeys], call)
  const { rows, cols, dtype = 'float64' as D, symmetry = 'general' } = init
  checkCount('rows', rows)
  checkCount('cols', cols)
  checkChoice('dtype', dtype, DTYPES)
  checkChoice('symmetry', symmetry, SYMMETRIES)
  if (symmetry !== 'general') checkSquare(`A ${symmetry} matrix`, init)
  return { rows, cols, dtype, symmetry }
}

/** `a`, checked, canonical and finite. */
export function operand<D extends DType>(name: string, a: SparseMatrix<D>): SparseMatrix<D> {
  const result = checkedCanonical(name, a)
  checkFiniteEntries(name, result)
  return result
}

/** Refuses all but a finite scalar that `dtype` can stand for. */
export function checkScalar(name: string, value: unknown, dtype: DType = 'complex128'): asserts value is Scalar {
  if (typeof value !== 'number' && !(isComplex(dtype) && isComplexScalar(value))) {
    throw invalidArgument(
      name,
      isComplex(dtype) ? 'a number or { re, im }' : `a number, since dtype is ${dtype}`,
      value,
    )
  }
  const bad = Number.isFinite(realPart(value)) ? imaginaryPart(value) : realPart(value)
  if (!Number.isFinite(bad)) throw new ChollaError('NON_FINITE', `${name} must be finite, got ${bad}`)
}

export function checkIndices(
  name: string,
  list: unknown,
  lowest: number,
  limit: number,
): asserts list is ArrayLike<number> {
  if (!isList(list)) throw invalidArgument(name, 'an array or typed array of indices', list)
  for (let k = 0; k < list.length; k++) {
    const index = list[k]
    if (typeof index !== 'number' || !Number.isInteger(index) || index < lowest || index >= limit) {
      throw invalidArgument(`${name}[${k}]`, `a whole number from ${lowest} to ${limit - 1}`, index)
    }
  }
}

export function checkOffset(name: string, offset: unknown): void {
  if (!Number.isInteger(offset))
    throw invalidArgument(name, 'a whole number, which is negative below the diagonal', offset)
}

export function sizeMismatch(need: string, a: SparseShape, b: SparseShape): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', `${need}, but A is ${a.rows} × ${a.cols} and B is ${b.rows} × ${b.cols}`)
}
