import type { DenseMatrix, Matrix, SparseMatrix, Values } from '@cholla/core'
import { allocate, checkChoice, isComplex } from '@cholla/core/internal'
import { checkedCanonical, checkMatrix, claimsSparse } from '../csc/check.ts'
import { sizeAt } from '../csc/entry.ts'

/** The largest column sum, the largest row sum, the root of the sum of squares, or the largest entry. */
export type NormKind = 'one' | 'infinity' | 'frobenius' | 'max'

const NORM_KINDS: readonly NormKind[] = ['one', 'infinity', 'frobenius', 'max']

/** A norm of the whole matrix that `a` stands for. It overflows only if its true value does, and is NaN if an entry is. */
export function norm(a: Matrix, kind: NormKind): number {
  if (!claimsSparse(a)) checkMatrix('A', a)
  const matrix = a.format === 'csc' ? checkedCanonical('A', a) : a
  checkChoice('The kind of norm', kind, NORM_KINDS)
  if (kind === 'max') return largestEntry(matrix)
  if (kind === 'frobenius') return frobeniusNorm(matrix)
  const { rowSums, columnSums } = matrix.format === 'csc' ? sparseSums(matrix) : denseSums(matrix)
  return largestIn(kind === 'one' ? columnSums : rowSums, false, 0, kind === 'one' ? a.cols : a.rows)
}

/** The sum of the sizes in each row, of a matrix that has been checked. */
export function absoluteRowSums(a: Matrix): Float64Array {
  return (a.format === 'csc' ? sparseSums(checkedCanonical('A', a)) : denseSums(a)).rowSums
}

interface Sums {
  rowSums: Float64Array
  columnSums: Float64Array
}

function sparseSums({ dtype, rows, cols, colPtr, rowIndex, values, symmetry }: SparseMatrix): Sums {
  const complex = isComplex(dtype)
  const mirrors = symmetry !== 'general'
  const rowSums = allocate('float64', rows)
  const columnSums = mirrors ? rowSums : allocate('float64', cols)
  for (let j = 0; j < cols; j++) {
    let sum = 0
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const size = sizeAt(values, complex, p)
      sum += size
      if (!mirrors || rowIndex[p] !== j) rowSums[rowIndex[p]] += size
    }
    columnSums[j] += sum
  }
  return { rowSums, columnSums }
}

function denseSums({ dtype, rows, cols, data, offset, ld }: DenseMatrix): Sums {
  const complex = isComplex(dtype)
  const rowSums = allocate('float64', rows)
  const columnSums = allocate('float64', cols)
  for (let j = 0; j < cols; j++) {
    let sum = 0
    for (let i = 0; i < rows; i++) {
      const size = sizeAt(data, complex, offset + i + j * ld)
      sum += size
      rowSums[i] += size
    }
    columnSums[j] = sum
  }
  return { rowSums, columnSums }
}

function largestEntry(a: Matrix): number {
  const complex = isComplex(a.dtype)
  if (a.format === 'csc') return largestIn(a.values, complex, 0, a.rowIndex.length)
  let largest = 0
  for (let j = 0, start = a.offset; j < a.cols; j++, start += a.ld) {
    largest = Math.max(largest, largestIn(a.data, complex, start, start + a.rows))
  }
  return largest
}

/** Squares are taken relative to the largest entry, where they cannot overflow and only negligible ones underflow. */
function frobeniusNorm(a: Matrix): number {
  const scale = largestEntry(a)
  if (scale === 0 || !Number.isFinite(scale)) return scale
  const complex = isComplex(a.dtype)
  let sum = 0
  for (let j = 0; j < a.cols; j++) {
    if (a.format === 'dense') {
      const start = a.offset + j * a.ld
      sum += sumOfSquares(a.data, complex, start, start + a.rows, scale)
      continue
    }
    const [start, end] = [a.colPtr[j], a.colPtr[j + 1]]
    sum += sumOfSquares(a.values, complex, start, end, scale)
    if (a.symmetry === 'general' || start === end) continue
    sum += sumOfSquares(a.values, complex, a.rowIndex[start] === j ? start + 1 : start, end, scale)
  }
  return scale * Math.sqrt(sum)
}

function sumOfSquares(values: Values, complex: boolean, start: number, end: number, scale: number): number {
  let sum = 0
  for (let p = start; p < end; p++) {
    const relative = sizeAt(values, complex, p) / scale
    sum += relative * relative
  }
  return sum
}

function largestIn(values: Values, complex: boolean, start: number, end: number): number {
  let largest = 0
  for (let p = start; p < end; p++) {
    const size = sizeAt(values, complex, p)
    // `Math.max` is slow, and is needed only for a new largest entry or a NaN.
    if (!(size <= largest)) largest = Math.max(largest, size)
  }
  return largest
}
