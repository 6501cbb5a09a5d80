/** Products with a stored matrix, and its norm. */
import type { DenseMatrix, DType, Operand, ResultFor, StoredMatrix, Values } from '@cholla/core'
import { block, checkFinite, copyOperand, isComplex, resultFor, widthOf, zeros } from '@cholla/core/internal'
import { checkInRange } from '@cholla/dense/internal'
import { type KernelSet, kernelSet, LEAF_SIZE } from '@cholla/kernels'
import { bandwidthOf, layoutOf } from './layout/formats.ts'
import {
  checkEntries,
  checkedNorm,
  checkRealDiagonal,
  diagonalOf,
  forEachLine,
  hermitianSums,
} from './layout/inspect.ts'
import { checkStored } from './shape.ts'
import { type Reading, sweepProduct } from './tiles/sweeps.ts'
import { tilingFor } from './tiles/tiling.ts'
import { Workbench } from './tiles/workbench.ts'

/** With fewer columns or diagonals than these, plain loops multiply in less time than staging the tiles takes. */
const MIN_KERNEL_COLUMNS = 4
const MIN_KERNEL_BANDWIDTH = 16

/** A x, for a Hermitian `a` and a vector or a dense matrix. */
export function multiplyStored<D extends DType, B extends Operand>(a: StoredMatrix<D>, x: B): ResultFor<B, D> {
  checkStored('A', a)
  checkRealDiagonal(layoutOf(a))
  const operand = copyOperand<D>('x', x, a.dtype, a.rows)
  checkFinite('x', operand)
  const product = zeros(operand.dtype, a.rows, operand.cols)
  addStoredProduct(a, operand, product)
  if (!product.data.every(Number.isFinite)) {
    checkEntries('A', layoutOf(a), a.triangle)
    checkInRange('product', product)
  }
  return resultFor(x, product)
}

/** ‖A‖₁ of a Hermitian matrix, which is also ‖A‖∞. */
export function storedNorm(a: StoredMatrix): number {
  checkStored('A', a)
  return checkedNorm(layoutOf(a), a.triangle)
}

export function storedAbsoluteRowSums(a: StoredMatrix): Float64Array {
  return hermitianSums(layoutOf(a))
}

/** The diagonal, which is real, of a matrix that has been checked. */
export function storedDiagonal(a: StoredMatrix): Float64Array {
  const diagonal = diagonalOf(layoutOf(a))
  return Float64Array.from({ length: a.rows }, (_, k) => diagonal[widthOf(a.dtype) * k])
}

/** Y += A X, unchecked. X and Y have one dtype, which may be more precise than that of A, or complex where A is real. */
export function addStoredProduct(
  a: StoredMatrix,
  x: DenseMatrix,
  y: DenseMatrix,
  reading: Reading = 'hermitian',
  kernels?: KernelSet,
): void {
  const isLarge = x.cols >= MIN_KERNEL_COLUMNS && bandwidthOf(a) >= MIN_KERNEL_BANDWIDTH
  if (!isLarge || isComplex(a.dtype) !== isComplex(x.dtype)) {
    addByLines(a, reading, x, y)
    return
  }
  const bench = new Workbench(kernels ?? kernelSet(x.dtype), a, tilingFor(a))
  for (let first = 0; first < x.cols; first += LEAF_SIZE) {
    const cols = Math.min(LEAF_SIZE, x.cols - first)
    sweepProduct(bench, reading, block(x, 0, first, a.rows, cols), block(y, 0, first, a.rows, cols))
  }
}

/** Where a column of numbers lies: number p is `data[first + p * step]`. */
interface Strand {
  readonly data: Values
  readonly first: number
  readonly step: number
}

function addByLines(a: StoredMatrix, reading: Reading, x: DenseMatrix, y: DenseMatrix): void {
  const step = widthOf(x.dtype)
  const strandOf = ({ data, offset, ld }: DenseMatrix, col: number, part: number): Strand => ({
    data,
    first: step * (offset + col * ld) + part,
    step,
  })
  for (let col = 0; col < x.cols; col++) {
    if (isComplex(a.dtype)) addComplexLines(a, reading, strandOf(x, col, 0), strandOf(y, col, 0))
    else
      for (let part = 0; part < step; part++) addRealLines(a, reading, strandOf(x, col, part), strandOf(y, col, part))
  }
}

/** Whether a line counts as a column of the matrix that multiplies, and whether as a row. */
function rolesOf(reading: Reading, byRows: boolean): { isColumn: boolean; isRow: boolean } {
  return { isColumn: reading !== (byRows ? 'lower' : 'adjoint'), isRow: reading !== (byRows ? 'adjoint' : 'lower') }
}

function addRealLines(a: StoredMatrix, reading: Reading, x: Strand, y: Strand): void {
  forEachLine(layoutOf(a), ({ data, origin, byRows }, line, start, end) => {
    const { isColumn, isRow } = rolesOf(reading, byRows)
    const { data: input, first: from, step } = x
    const { data: output, first: to } = y
    const first = origin(line)
    const weight = input[from + line * step]
    let sum = start <= line && line < end ? data[first + line] * weight : 0
    for (let p = start === line ? start + 1 : start, stop = end === line + 1 ? line : end; p < stop; p++) {
      if (isColumn) output[to + p * step] += data[first + p] * weight
      if (isRow) sum += data[first + p] * input[from + p * step]
    }
    output[to + line * step] += sum
  })
}

function addComplexLines(a: StoredMatrix, reading: Reading, x: Strand, y: Strand): void {
  forEachLine(layoutOf(a), ({ data, origin, byRows, conjugated }, line, start, end) => {
    const { isColumn, isRow } = rolesOf(reading, byRows)
    const { data: input, first: from } = x
    const { data: output, first: to } = y
    const first = 2 * origin(line)
    const sign = byRows === conjugated ? 1 : -1
    const weightRe = input[from + 2 * line]
    const weightIm = input[from + 2 * line + 1]
    const diagonal = start <= line && line < end ? data[first + 2 * line] : 0
    let sumRe = diagonal * weightRe
    let sumIm = diagonal * weightIm
    for (let at = 2 * start; at < 2 * end; at += 2) {
      if (at === 2 * line) continue
      const re = data[first + at]
      const im = sign * data[first + at + 1]
      if (isColumn) {
        output[to + at] += re * weightRe - im * weightIm
        output[to + at + 1] += re * weightIm + im * weightRe
      }
      if (isRow) {
        sumRe += re * input[from + at] + im * input[from + at + 1]
        sumIm += re * input[from + at + 1] - im * input[from + at]
      }
    }
    output[to + 2 * line] += sumRe
    output[to + 2 * line + 1] += sumIm
  })
}
