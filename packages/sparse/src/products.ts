/** Products in double precision, with a matrix of any format and dtype. */
import type { DenseMatrix, Matrix, SparseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'
import { type DoubleMatrix, joinParts, splitParts } from './operands.ts'

/** Y += A X, for compact X and Y, which are complex if A is. */
export function addProducts(a: Matrix, x: DoubleMatrix, y: DoubleMatrix): void {
  if (isComplex(x.dtype) && !isComplex(a.dtype)) {
    const parts = splitParts(y)
    addProducts(a, splitParts(x), parts)
    y.data.set(joinParts(parts).data)
  } else for (let j = 0; j < x.cols; j++) addProduct(a, columnOf(x, j), columnOf(y, j))
}

function columnOf({ dtype, rows, cols, data }: DoubleMatrix, j: number): Float64Array {
  const length = widthOf(dtype) * rows
  return cols === 1 ? data : data.subarray(j * length, (j + 1) * length)
}

function addProduct(a: Matrix, x: Float64Array, y: Float64Array): void {
  if (a.format === 'dense') {
    if (isComplex(a.dtype)) addComplexDense(a, x, y)
    else addRealDense(a, x, y)
  } else if (isComplex(a.dtype)) addComplexSparse(a, x, y)
  else addRealSparse(a, x, y)
}

function addRealSparse(a: SparseMatrix, x: Float64Array, y: Float64Array): void {
  const { cols, colPtr, rowIndex, values } = a
  const mirrors = a.symmetry !== 'general'
  for (let j = 0; j < cols; j++) {
    const xj = x[j]
    let mirrored = 0
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      const value = values[p]
      y[i] += value * xj
      if (mirrors && i !== j) mirrored += value * x[i]
    }
    if (mirrors) y[j] += mirrored
  }
}

function addComplexSparse(a: SparseMatrix, x: Float64Array, y: Float64Array): void {
  const { cols, colPtr, rowIndex, values } = a
  const mirrors = a.symmetry !== 'general'
  const mirrorSign = a.symmetry === 'hermitian' ? -1 : 1
  for (let j = 0; j < cols; j++) {
    const xRe = x[2 * j]
    const xIm = x[2 * j + 1]
    let mirroredRe = 0
    let mirroredIm = 0
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      const re = values[2 * p]
      const im = values[2 * p + 1]
      y[2 * i] += re * xRe - im * xIm
      y[2 * i + 1] += re * xIm + im * xRe
      if (!mirrors || i === j) continue
      mirroredRe += re * x[2 * i] - mirrorSign * im * x[2 * i + 1]
      mirroredIm += re * x[2 * i + 1] + mirrorSign * im * x[2 * i]
    }
    if (!mirrors) continue
    y[2 * j] += mirroredRe
    y[2 * j + 1] += mirroredIm
  }
}

/** Four columns at a time, so that y is read and written a quarter as often. */
function addRealDense({ rows, cols, data, offset, ld }: DenseMatrix, x: Float64Array, y: Float64Array): void {
  let j = 0
  for (; j + 4 <= cols; j += 4) {
    const [x0, x1, x2, x3] = [x[j], x[j + 1], x[j + 2], x[j + 3]]
    for (let i = 0, at = offset + j * ld; i < rows; i++, at++) {
      y[i] += data[at] * x0 + data[at + ld] * x1 + (data[at + 2 * ld] * x2 + data[at + 3 * ld] * x3)
    }
  }
  for (; j < cols; j++) {
    const xj = x[j]
    for (let i = 0, at = offset + j * ld; i < rows; i++, at++) y[i] += data[at] * xj
  }
}

function addComplexDense({ rows, cols, data, offset, ld }: DenseMatrix, x: Float64Array, y: Float64Array): void {
  for (let j = 0; j < cols; j++) {
    const xRe = x[2 * j]
    const xIm = x[2 * j + 1]
    for (let i = 0, at = 2 * (offset + j * ld); i < 2 * rows; i += 2, at += 2) {
      const re = data[at]
      const im = data[at + 1]
      y[i] += re * xRe - im * xIm
      y[i + 1] += re * xIm + im * xRe
    }
  }
}
