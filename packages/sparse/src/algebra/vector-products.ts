/**
 * Products in double precision, with a matrix of any format and dtype. Sums are compensated: otherwise the rounding
 * of a long row would swamp a residual, and refinement would chase it.
 */
import type { DenseMatrix, Matrix, SparseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'
import { type DoubleMatrix, joinParts, splitParts } from './operands.ts'

/** Y += A X, for compact X and Y, which are complex if A is. */
export function addProducts(a: Matrix, x: DoubleMatrix, y: DoubleMatrix): void {
  if (isComplex(x.dtype) && !isComplex(a.dtype)) {
    const parts = splitParts(y)
    addProducts(a, splitParts(x), parts)
    y.data.set(joinParts(parts).data)
  } else {
    const lost = new Float64Array(widthOf(y.dtype) * y.rows)
    for (let j = 0; j < x.cols; j++) addProduct(a, columnOf(x, j), columnOf(y, j), lost)
  }
}

function columnOf({ dtype, rows, cols, data }: DoubleMatrix, j: number): Float64Array {
  const length = widthOf(dtype) * rows
  return cols === 1 ? data : data.subarray(j * length, (j + 1) * length)
}

function addProduct(a: Matrix, x: Float64Array, y: Float64Array, lost: Float64Array): void {
  if (a.format === 'dense') {
    if (isComplex(a.dtype)) addComplexDense(a, x, y, lost)
    else addRealDense(a, x, y, lost)
  } else if (isComplex(a.dtype)) addComplexSparse(a, x, y, lost)
  else if (a.symmetry === 'general') addRealSparse(a, x, y, lost)
  else addRealSymmetric(a, x, y, lost)
  for (let i = 0; i < y.length; i++) {
    if (Number.isFinite(lost[i])) y[i] += lost[i]
    lost[i] = 0
  }
}

/** What a + b loses to rounding (Knuth's two-sum). */
function roundedOff(a: number, b: number): number {
  const sum = a + b
  const added = sum - a
  return a - (sum - added) + (b - added)
}

/** y[i] += term, keeping what the addition rounds off. */
function accumulate(y: Float64Array, lost: Float64Array, i: number, term: number): void {
  const old = y[i]
  lost[i] += roundedOff(old, term)
  y[i] = old + term
}

function addRealSparse(a: SparseMatrix, x: Float64Array, y: Float64Array, lost: Float64Array): void {
  const { cols, colPtr, rowIndex, values } = a
  for (let j = 0; j < cols; j++) {
    const xj = x[j]
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) accumulate(y, lost, rowIndex[p], values[p] * xj)
  }
}

/** Column j is also row j, whose sum stays in registers. */
function addRealSymmetric(a: SparseMatrix, x: Float64Array, y: Float64Array, lost: Float64Array): void {
  const { cols, colPtr, rowIndex, values } = a
  for (let j = 0; j < cols; j++) {
    const xj = x[j]
    let yj = y[j]
    let lostOfYj = lost[j]
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      const value = values[p]
      if (i !== j) accumulate(y, lost, i, value * xj)
      const term = value * x[i]
      lostOfYj += roundedOff(yj, term)
      yj += term
    }
    y[j] = yj
    lost[j] = lostOfYj
  }
}

function addComplexSparse(a: SparseMatrix, x: Float64Array, y: Float64Array, lost: Float64Array): void {
  const { cols, colPtr, rowIndex, values } = a
  const mirrors = a.symmetry !== 'general'
  const mirrorSign = a.symmetry === 'hermitian' ? -1 : 1
  for (let j = 0; j < cols; j++) {
    const xRe = x[2 * j]
    const xIm = x[2 * j + 1]
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      const re = values[2 * p]
      const im = values[2 * p + 1]
      accumulate(y, lost, 2 * i, re * xRe - im * xIm)
      accumulate(y, lost, 2 * i + 1, re * xIm + im * xRe)
      if (!mirrors || i === j) continue
      accumulate(y, lost, 2 * j, re * x[2 * i] - mirrorSign * im * x[2 * i + 1])
      accumulate(y, lost, 2 * j + 1, re * x[2 * i + 1] + mirrorSign * im * x[2 * i])
    }
  }
}

/** Four columns at a time, so that y is read and written a quarter as often. */
function addRealDense(a: DenseMatrix, x: Float64Array, y: Float64Array, lost: Float64Array): void {
  const { rows, cols, data, offset, ld } = a
  let j = 0
  for (; j + 4 <= cols; j += 4) {
    const [x0, x1, x2, x3] = [x[j], x[j + 1], x[j + 2], x[j + 3]]
    for (let i = 0, at = offset + j * ld; i < rows; i++, at++) {
      accumulate(y, lost, i, data[at] * x0 + data[at + ld] * x1 + (data[at + 2 * ld] * x2 + data[at + 3 * ld] * x3))
    }
  }
  for (; j < cols; j++) {
    const xj = x[j]
    for (let i = 0, at = offset + j * ld; i < rows; i++, at++) accumulate(y, lost, i, data[at] * xj)
  }
}

function addComplexDense(a: DenseMatrix, x: Float64Array, y: Float64Array, lost: Float64Array): void {
  const { rows, cols, data, offset, ld } = a
  for (let j = 0; j < cols; j++) {
    const xRe = x[2 * j]
    const xIm = x[2 * j + 1]
    for (let i = 0, at = 2 * (offset + j * ld); i < 2 * rows; i += 2, at += 2) {
      const re = data[at]
      const im = data[at + 1]
      accumulate(y, lost, i, re * xRe - im * xIm)
      accumulate(y, lost, i + 1, re * xIm + im * xRe)
    }
  }
}
