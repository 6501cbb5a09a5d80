/** What the operations share in making their results. */

import { ChollaError, type DType, type SparseMatrix, type Symmetry, type Values } from '@cholla/core'
import { allocate, isAllFinite, isComplex, isSingle, widthOf } from '@cholla/core/internal'
import { allocateIndices, checkEntryCount, csc } from '../csc/csc.ts'
import { copyEntry } from '../csc/entry.ts'
import { transposeStored } from '../csc/transpose.ts'
import { triangleOf } from '../csc/triangles.ts'
import type { SparseShape } from './arguments.ts'

/** A matrix with room for `count` entries, to be filled in. */
export function blank<D extends DType>(
  { rows, cols, dtype, symmetry }: Required<SparseShape<D>>,
  count: number,
): SparseMatrix<D> {
  checkEntryCount(count)
  const pattern = { rows, cols, colPtr: allocateIndices(cols + 1), rowIndex: allocateIndices(count) }
  return csc(dtype, pattern, allocate(dtype, count), symmetry)
}

/** A blank matrix with a copy of the pattern of `a`. */
export function withPatternOf<D extends DType>(a: SparseMatrix, dtype: D, symmetry: Symmetry): SparseMatrix<D> {
  const result = blank({ ...a, dtype, symmetry }, a.rowIndex.length)
  result.colPtr.set(a.colPtr)
  result.rowIndex.set(a.rowIndex)
  return result
}

/** The entries of `a` that `keeps` takes. It gets the position, row and column of each. */
export function selected<D extends DType>(
  a: SparseMatrix<D>,
  keeps: (p: number, i: number, j: number) => boolean,
): SparseMatrix<D> {
  const { cols, colPtr, rowIndex, values } = a
  const width = widthOf(a.dtype)
  const isKept = new Uint8Array(rowIndex.length)
  let count = 0
  for (let j = 0, p = 0; j < cols; j++) {
    for (; p < colPtr[j + 1]; p++) count += isKept[p] = keeps(p, rowIndex[p], j) ? 1 : 0
  }
  const result = blank(a, count)
  for (let j = 0, p = 0, r = 0; j < cols; result.colPtr[++j] = r) {
    for (; p < colPtr[j + 1]; p++) {
      if (!isKept[p]) continue
      result.rowIndex[r] = rowIndex[p]
      copyEntry(width, values, p, result.values, r++)
    }
  }
  return result
}

/** The general, canonical `a` in the storage of `symmetry` if it has exactly that symmetry, and otherwise as it is. */
export function foldedIfMirrored<D extends DType>(a: SparseMatrix<D>, symmetry: Symmetry): SparseMatrix<D> {
  if (symmetry === 'general' || a.rows !== a.cols) return a
  const mirrored = transposeStored(a)
  if (!haveSamePattern(a, mirrored)) return a
  const oddSign = symmetry === 'hermitian' && isComplex(a.dtype) ? -1 : 1
  for (let at = 0; at < a.values.length; at++)
    if (a.values[at] !== (at & 1 ? oddSign : 1) * mirrored.values[at]) return a
  const lower = triangleOf(a, 'lower')
  return csc(a.dtype, lower, lower.values, symmetry)
}

export function haveSamePattern(a: SparseMatrix, b: SparseMatrix): boolean {
  return a.rows === b.rows && areEqual(a.colPtr, b.colPtr) && areEqual(a.rowIndex, b.rowIndex)
}

export function areEqual(first: Int32Array, second: Int32Array): boolean {
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false
  return first.length === second.length
}

/** Refuses a result, computed from finite numbers, that is not finite once rounded to `dtype`. */
export function checkOverflow(name: string, dtype: DType, values: Values): void {
  let fits = isAllFinite(values)
  if (isSingle(dtype) && values instanceof Float64Array) {
    for (let at = 0; fits && at < values.length; at++) fits = Number.isFinite(Math.fround(values[at]))
  }
  if (fits) return
  const remedy = isSingle(dtype) ? ', or use double precision' : ''
  throw new ChollaError('NON_FINITE', `${name} overflows ${dtype}. Scale the data down${remedy}`)
}

/** `result` once it is known to be finite, with the dtype that its caller's signature has worked out. */
export function finished<D extends DType>(name: string, result: SparseMatrix): SparseMatrix<D> {
  checkOverflow(name, result.dtype, result.values)
  return result as SparseMatrix<D>
}
