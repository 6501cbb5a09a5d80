/** Between a whole matrix and one of its triangles. The arguments are canonical, and so are the results. */
import type { DType, SparseMatrix, Triangle } from '@cholla/core'
import { allocate, checkCount, copyNumbers, widthOf } from '@cholla/core/internal'
import { allocateIndices, csc } from './csc.ts'
import { conjugateInPlace, transposeStored } from './transpose.ts'

/** One triangle of the square `a`, with the diagonal: `a` itself if the other is empty. */
export function triangleOf<D extends DType>(a: SparseMatrix<D>, triangle: Triangle): SparseMatrix<D> {
  const { dtype, rows, cols } = a
  const width = widthOf(dtype)
  const isLower = triangle === 'lower'
  const colPtr = allocateIndices(cols + 1)
  for (let j = 0; j < cols; j++) {
    const count = isLower ? a.colPtr[j + 1] - firstFromRow(a, j, j) : firstFromRow(a, j, j + 1) - a.colPtr[j]
    colPtr[j + 1] = colPtr[j] + count
  }
  if (colPtr[cols] === a.rowIndex.length) return a
  const rowIndex = allocateIndices(colPtr[cols])
  const values = allocate(dtype, colPtr[cols])
  for (let j = 0; j < cols; j++) {
    const to = colPtr[j]
    const count = colPtr[j + 1] - to
    const from = isLower ? a.colPtr[j + 1] - count : a.colPtr[j]
    for (let k = 0; k < count; k++) rowIndex[to + k] = a.rowIndex[from + k]
    copyNumbers(a.values, width * from, values, width * to, width * count)
  }
  return csc(dtype, { rows, cols, colPtr, rowIndex }, values, 'general')
}

/** The position of the first entry of column `col` that lies in row `row` or below it. */
function firstFromRow({ colPtr, rowIndex }: SparseMatrix, col: number, row: number): number {
  const end = colPtr[col + 1]
  let p = colPtr[col]
  while (p < end && rowIndex[p] < row) p++
  return p
}

/** `a` with both triangles stored. */
export function toGeneral<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  if (a.symmetry === 'general') return a
  const mirrored = transposeStored(a)
  return overlay(a, a.symmetry === 'hermitian' ? conjugateInPlace(mirrored) : mirrored)
}

/** The square `a` with an explicit zero wherever only the mirror image has an entry: `a` itself if there is none. */
export function withSymmetricPattern<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  if (hasSymmetricPattern(a)) return a
  const mirrored = transposeStored(a)
  mirrored.values.fill(0)
  return overlay(a, mirrored)
}

/** Read column by column, the mirror images of a symmetric pattern's entries come up in the order they are stored. */
function hasSymmetricPattern({ cols, colPtr, rowIndex }: SparseMatrix): boolean {
  const next = colPtr.slice()
  for (let j = 0; j < cols; j++) {
    for (let p = next[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      if (i < j || next[i] === colPtr[i + 1] || rowIndex[next[i]++] !== j) return false
    }
  }
  return true
}

/** The lower triangle of a real `a` that equals its transpose exactly, tested and copied in the same kind of walk. */
export function lowerIfSymmetric<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> | undefined {
  const { dtype, rows, cols, colPtr, rowIndex, values } = a
  const capacity = Math.floor((rowIndex.length + Math.min(cols, rowIndex.length)) / 2)
  const lowerRows = allocateIndices(capacity)
  const lowerValues = allocate(dtype, capacity)
  // Once the walk has passed column j, next[j] is free to hold its start in the result.
  const next = colPtr.slice()
  let count = 0
  for (let j = 0; j < cols; j++) {
    const start = count
    for (let p = next[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      const q = next[i]++
      if (i < j || q === colPtr[i + 1] || rowIndex[q] !== j || values[q] !== values[p]) return undefined
      lowerRows[count] = i
      lowerValues[count++] = values[p]
    }
    next[j] = start
  }
  next[cols] = count
  const pattern = { rows, cols, colPtr: next, rowIndex: count < capacity ? lowerRows.slice(0, count) : lowerRows }
  return csc(
    dtype,
    pattern,
    count < capacity ? (lowerValues.slice(0, count) as typeof values) : lowerValues,
    'symmetric',
  )
}

/** The general matrix with the entries of `top`, and those of `bottom` wherever `top` has none. */
function overlay<D extends DType>(top: SparseMatrix<D>, bottom: SparseMatrix<D>): SparseMatrix<D> {
  const { dtype, rows, cols } = top
  const width = widthOf(dtype)
  const capacity = top.rowIndex.length + bottom.rowIndex.length
  checkCount('The number of entries in both triangles', capacity)
  const colPtr = allocateIndices(cols + 1)
  const rowIndex = allocateIndices(capacity)
  const values = allocate(dtype, capacity)
  let count = 0
  for (let j = 0; j < cols; j++) {
    const topEnd = top.colPtr[j + 1]
    const bottomEnd = bottom.colPtr[j + 1]
    for (let p = top.colPtr[j], q = bottom.colPtr[j]; p < topEnd || q < bottomEnd; count++) {
      const topRow = p < topEnd ? top.rowIndex[p] : rows
      const bottomRow = q < bottomEnd ? bottom.rowIndex[q] : rows
      rowIndex[count] = Math.min(topRow, bottomRow)
      if (bottomRow <= topRow) copyNumbers(bottom.values, width * q++, values, width * count, width)
      if (topRow <= bottomRow) copyNumbers(top.values, width * p++, values, width * count, width)
    }
    colPtr[j + 1] = count
  }
  const pattern = { rows, cols, colPtr, rowIndex: rowIndex.slice(0, count) }
  return csc(dtype, pattern, values.slice(0, width * count) as typeof values, 'general')
}
