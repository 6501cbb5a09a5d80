/** A caller's function on every entry. It sees both triangles, since it may treat them differently. */

import type { DType, Scalar, SparseMatrix } from '@cholla/core'
import {
  checkChoice,
  checkOptionKeys,
  DTYPES,
  imaginaryPart,
  invalidArgument,
  isComplex,
  isComplexScalar,
  realPart,
  widthOf,
} from '@cholla/core/internal'
import { checkedCanonical, checkFiniteEntries } from '../csc/check.ts'
import { type EntryOf, entryAt, sizeAt } from '../csc/entry.ts'
import { toGeneral } from '../csc/triangles.ts'
import { checkScalar, operand } from './arguments.ts'
import { foldedIfMirrored, selected, withPatternOf } from './results.ts'

/** Takes the value, the row and the column of an entry. */
type Visitor<D extends DType, Result> = (value: EntryOf<D>, row: number, col: number) => Result

/** A with `f(value, row, col)` in place of each entry of its pattern. The dtype stays, unless `options` gives another. */
export function mapEntries<D extends DType, E extends DType = D>(
  a: SparseMatrix<D>,
  f: Visitor<D, number | EntryOf<NoInfer<E>>>,
  options: { dtype?: E } = {},
): SparseMatrix<NoInfer<E>> {
  const whole = toGeneral(checkedCanonical('A', a))
  if (typeof f !== 'function') throw invalidArgument('f', 'a function of the value, the row and the column', f)
  checkOptionKeys(options, ['dtype'], 'mapEntries')
  const { dtype = a.dtype as DType as E } = options
  checkChoice('dtype', dtype, DTYPES)
  const result = withPatternOf(whole, dtype, 'general')
  const width = widthOf(dtype)
  for (let j = 0, p = 0; j < a.cols; j++) {
    for (; p < whole.colPtr[j + 1]; p++) {
      const i = whole.rowIndex[p]
      const value: Scalar = f(entryAt(a.dtype, whole.values, p), i, j)
      if (typeof value !== 'number' && !(width === 2 && isComplexScalar(value))) {
        checkScalar(`The result of f at (${i}, ${j})`, value, dtype)
      }
      result.values[width * p] = realPart(value)
      if (width === 2) result.values[2 * p + 1] = imaginaryPart(value)
    }
  }
  checkFiniteEntries('The result of f', result)
  return foldedIfMirrored(result, a.symmetry)
}

/** A without the entries whose modulus is at most a tolerance, by default 0, or for which `drop(value, row, col)` holds. */
export function dropEntries<D extends DType>(
  a: SparseMatrix<D>,
  drop: number | Visitor<D, boolean> = 0,
): SparseMatrix<D> {
  if (typeof drop === 'function') {
    const whole = toGeneral(checkedCanonical('A', a))
    const result = selected(whole, (p, i, j) => !drop(entryAt(a.dtype, whole.values, p), i, j))
    checkFiniteEntries('A', result)
    return foldedIfMirrored(result, a.symmetry)
  }
  if (typeof drop !== 'number' || !(drop >= 0))
    throw invalidArgument('drop', 'a tolerance, 0 or more, or a function', drop)
  const given = operand('A', a)
  return selected(given, (p) => sizeAt(given.values, isComplex(a.dtype), p) > drop)
}
