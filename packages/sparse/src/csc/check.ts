/** Checks of sparse matrices that come from a caller. */

import { ChollaError, type DType, type Matrix, type SparseMatrix } from '@cholla/core'
import {
  arrayTypeOf,
  checkChoice,
  checkCount,
  checkDense,
  checkSquare,
  DTYPES,
  invalidArgument,
  isAllFinite,
  isValuesOf,
  nonFiniteEntry,
  widthOf,
} from '@cholla/core/internal'
import { compress, tripletsOf } from './compress.ts'
import { SYMMETRIES } from './csc.ts'

/** Checks that `value` is a well-formed dense or sparse matrix. */
export function checkMatrix(name: string, value: unknown): asserts value is Matrix {
  const format = (value as Matrix | null | undefined)?.format
  if (format === 'dense') checkDense(name, value)
  else if (format === 'csc') checkSparse(name, value)
  else throw invalidArgument(name, 'a matrix, as dense() or sparse() makes', value)
}

/** Whether `value` is meant as a sparse matrix, well formed or not. */
export function claimsSparse(value: unknown): value is SparseMatrix {
  return (value as Matrix | null | undefined)?.format === 'csc'
}

/** Checks the structure of a sparse matrix. The rows of a column may be unsorted and repeated. */
export function checkSparse(name: string, value: unknown): asserts value is SparseMatrix {
  inspectSparse(name, value as SparseMatrix)
}

/** `a`, checked and canonical: `a` itself if it is so already. */
export function checkedCanonical<D extends DType>(name: string, a: SparseMatrix<D>): SparseMatrix<D> {
  return inspectSparse(name, a) ? a : compress(tripletsOf(a))
}

/** Checks as `checkSparse` does, and tells whether the rows increase down every column. */
function inspectSparse(name: string, a: SparseMatrix): boolean {
  checkFields(name, a)
  const { rows, cols, colPtr, rowIndex } = a
  const isLower = a.symmetry !== 'general'
  let increasing = true
  for (let j = 0; j < cols; j++) {
    const end = colPtr[j + 1]
    if (end < colPtr[j] || end > rowIndex.length) {
      throw invalidArgument(`${name}.colPtr[${j + 1}]`, `from ${colPtr[j]} to ${rowIndex.length}`, end)
    }
    const firstRow = isLower ? j : 0
    for (let p = colPtr[j], previous = firstRow - 1; p < end; p++) {
      const i = rowIndex[p]
      if (i <= previous || i >= rows) {
        if (i < firstRow || i >= rows) throw misplacedEntry(name, a, p, j)
        increasing = false
      }
      previous = i
    }
  }
  return increasing
}

function checkFields(name: string, a: SparseMatrix): void {
  if (a?.format !== 'csc') throw invalidArgument(name, 'a sparse matrix, as sparse() makes', a)
  const { dtype, rows, cols, colPtr, rowIndex, values, symmetry } = a
  checkChoice(`${name}.dtype`, dtype, DTYPES)
  checkChoice(`${name}.symmetry`, symmetry, SYMMETRIES)
  checkCount(`${name}.rows`, rows)
  checkCount(`${name}.cols`, cols)
  if (symmetry !== 'general') checkSquare(`${name}, being ${symmetry},`, a)
  if (!isIndexArray(colPtr) || colPtr.length !== cols + 1) {
    throw invalidArgument(`${name}.colPtr`, `an Int32Array of length ${cols + 1}`, colPtr)
  }
  if (colPtr[0] !== 0) throw invalidArgument(`${name}.colPtr[0]`, '0', colPtr[0])
  if (!isIndexArray(rowIndex) || rowIndex.length !== colPtr[cols]) {
    throw invalidArgument(`${name}.rowIndex`, `an Int32Array of length colPtr[cols] = ${colPtr[cols]}`, rowIndex)
  }
  const length = widthOf(dtype) * rowIndex.length
  if (!isValuesOf(dtype, values) || values.length !== length) {
    throw invalidArgument(`${name}.values`, `a ${arrayTypeOf(dtype).name} of length ${length}`, values)
  }
}

/** Whether `value` is an `Int32Array`, from this realm or another. */
export function isIndexArray(value: unknown): value is Int32Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Int32Array'
}

function misplacedEntry(name: string, { rows, rowIndex, symmetry }: SparseMatrix, p: number, col: number): ChollaError {
  const row = rowIndex[p]
  if (row < 0 || row >= rows) return invalidArgument(`${name}.rowIndex[${p}]`, `from 0 to ${rows - 1}`, row)
  return new ChollaError(
    'INVALID_ARGUMENT',
    `${name} is ${symmetry}, so it stores only its lower triangle, but it has an entry at (${row}, ${col}). ` +
      "Build it with sparse(), or set its symmetry to 'general'",
  )
}

/** Refuses NaN and Infinity among the stored entries. */
export function checkFiniteEntries(name: string, { dtype, colPtr, rowIndex, values }: SparseMatrix): void {
  if (isAllFinite(values)) return
  const at = values.findIndex((value) => !Number.isFinite(value))
  const p = Math.floor(at / widthOf(dtype))
  throw nonFiniteEntry(name, rowIndex[p], colPtr.findIndex((start) => start > p) - 1, values[at])
}
