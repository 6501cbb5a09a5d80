/** Parts of a matrix. */
import type { DType, SparseMatrix, Values } from '@cholla/core'
import { allocate, checkOptionKeys, invalidArgument, isList, widthOf } from '@cholla/core/internal'
import { canonical, stableSort } from '../csc/compress.ts'
import { allocateIndices, bucketStarts, findEntry } from '../csc/csc.ts'
import { copyEntry } from '../csc/entry.ts'
import { conjugateInPlace } from '../csc/transpose.ts'
import { toGeneral } from '../csc/triangles.ts'
import { checkIndices, checkOffset, operand } from './arguments.ts'
import { diagonalLength } from './diagonals.ts'
import { areEqual, blank, foldedIfMirrored, selected } from './results.ts'

/** Indices in any order, which may repeat; or those from `start` up to but without `end`; or `null` for all. */
export type IndexSelection = ArrayLike<number> | { start?: number; end?: number } | null

/** A(rows, cols). It keeps the symmetry of A if both select the same indices. */
export function submatrix<D extends DType>(
  a: SparseMatrix<D>,
  rows: IndexSelection,
  cols: IndexSelection,
): SparseMatrix<D> {
  const { dtype, colPtr, rowIndex, values } = toGeneral(operand('A', a))
  const [oldRow, oldCol] = [indicesOf('rows', rows, a.rows), indicesOf('cols', cols, a.cols)]
  // Row i of A becomes the rows newRow[starts[i] … starts[i + 1] − 1].
  const [starts, newRow] = [bucketStarts(oldRow, a.rows), stableSort(oldRow, a.rows)]
  const lengths = allocateIndices(a.cols)
  for (let j = 0, p = 0; j < a.cols; j++) {
    for (; p < colPtr[j + 1]; p++) lengths[j] += starts[rowIndex[p] + 1] - starts[rowIndex[p]]
  }
  const count = oldCol.reduce((sum, j) => sum + lengths[j], 0)
  const c = blank({ rows: oldRow.length, cols: oldCol.length, dtype, symmetry: 'general' }, count)
  const width = widthOf(dtype)
  // A column that is chosen again is copied from the result, so that its unwanted rows are passed over only once.
  const firstCopy = allocateIndices(a.cols).fill(-1)
  for (let k = 0, r = 0; k < c.cols; c.colPtr[++k] = r) {
    const j = oldCol[k]
    if (firstCopy[j] >= 0) {
      for (let q = firstCopy[j]; q < firstCopy[j] + lengths[j]; q++) {
        c.rowIndex[r] = c.rowIndex[q]
        copyEntry(width, c.values, q, c.values, r++)
      }
      continue
    }
    firstCopy[j] = r
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      for (let q = starts[rowIndex[p]]; q < starts[rowIndex[p] + 1]; q++) {
        c.rowIndex[r] = newRow[q]
        copyEntry(width, values, p, c.values, r++)
      }
    }
  }
  return foldedIfMirrored(canonical(c), areEqual(oldRow, oldCol) ? a.symmetry : 'general')
}

function indicesOf(name: string, selection: IndexSelection, limit: number): Int32Array {
  if (isList(selection)) {
    checkIndices(name, selection, 0, limit)
    return new Int32Array(selection)
  }
  if (typeof selection !== 'object' || Symbol.iterator in Object(selection)) {
    throw invalidArgument(name, 'an array or typed array of indices, { start, end } or null', selection)
  }
  checkOptionKeys(selection ?? {}, ['start', 'end'], `The range of ${name}`)
  const { start = 0, end = limit } = (selection ?? {}) as { start?: number; end?: number }
  if (!Number.isInteger(end) || end < 0 || end > limit) throw invalidArgument(`${name}.end`, `from 0 to ${limit}`, end)
  if (!Number.isInteger(start) || start < 0 || start > end)
    throw invalidArgument(`${name}.start`, `from 0 to ${end}`, start)
  return allocateIndices(end - start).map((_, k) => start + k)
}

/** The entries of one diagonal, from the top. `offset` is 0 for the main one, and negative below it. */
export function diagonalOf<D extends DType>(a: SparseMatrix<D>, offset = 0): Values<D> {
  const given = operand('A', a)
  checkOffset('offset', offset)
  const stored = a.symmetry === 'general' ? offset : -Math.abs(offset)
  const length = diagonalLength(a, stored)
  const values = allocate(a.dtype, length)
  for (let k = 0; k < length; k++) {
    const j = k + Math.max(stored, 0)
    const p = findEntry(given, j - stored, j)
    if (p >= 0) copyEntry(widthOf(a.dtype), given.values, p, values, k)
  }
  if (a.symmetry === 'hermitian' && offset > 0) conjugateInPlace({ ...given, values })
  return values
}

/** The entries on and below diagonal `offset`, as a general matrix. With −1 that is the strict lower triangle. */
export function tril<D extends DType>(a: SparseMatrix<D>, offset = 0): SparseMatrix<D> {
  checkOffset('offset', offset)
  return selected(toGeneral(operand('A', a)), (_, i, j) => j - i <= offset)
}

/** The entries on and above diagonal `offset`, as a general matrix. With 1 that is the strict upper triangle. */
export function triu<D extends DType>(a: SparseMatrix<D>, offset = 0): SparseMatrix<D> {
  checkOffset('offset', offset)
  return selected(toGeneral(operand('A', a)), (_, i, j) => j - i >= offset)
}
