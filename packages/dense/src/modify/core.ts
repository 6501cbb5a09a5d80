/** Changes to a lower Cholesky factor, for callers that have checked shapes, dtypes and finiteness. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import {
  block,
  copyInto,
  copyOf,
  modulus,
  notSymmetric,
  symmetryTolerance,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import type { Execution } from '../execution.ts'
import { workCopy, workMatrix } from '../matrix/work.ts'
import { checkSquarable } from './checks.ts'
import { lostDefiniteness, newDiagonal, type Sign } from './pivot.ts'
import { reflectInto } from './reflections.ts'
import { rehearseRotations, rotateInto } from './rotations.ts'

/** Rotations win up to this rank, and while X has too few entries to repay three kernel calls for each of its rows. */
const ROTATED_RANK = 8
const ROTATED_ENTRIES = 8192

function isForRotations({ rows, cols }: DenseMatrix): boolean {
  return cols <= ROTATED_RANK || rows * cols <= ROTATED_ENTRIES
}

/** Overwrites `l` with the factor of L Lᴴ ± X Xᴴ. A failure leaves it half changed. */
function modify(execution: Execution, l: DenseMatrix, x: DenseMatrix, sign: Sign): void {
  if (isForRotations(x)) rotateInto(l, copyOf(x), sign)
  else reflectInto(execution, l, workCopy(execution, x), sign)
}

/** Overwrites `l` with the factor of L Lᴴ + X Xᴴ. If X Xᴴ overflows, it throws and leaves `l` as it was. */
export function updateLower(execution: Execution, l: DenseMatrix, x: DenseMatrix): void {
  checkSquarable('X', x)
  modify(execution, l, x, 1)
}

/** Overwrites `l` with the factor of L Lᴴ − X Xᴴ. If there is none, it throws and leaves `l` as it was. */
export function downdateLower(execution: Execution, l: DenseMatrix, x: DenseMatrix): void {
  if (isForRotations(x)) {
    rehearseRotations(l, copyOf(x), -1)
    modify(execution, l, x, -1)
  } else {
    const work = zeros(l.dtype, l.rows, l.rows)
    copyInto(l, work, 'lower')
    modify(execution, work, x, -1)
    copyInto(work, l, 'lower')
  }
}

/**
 * The factor of the matrix with a new row and column at `index`, in memory from `allocateFor`.
 * `column` is that column of the new matrix: n + 1 entries, with the diagonal one at `index`.
 */
export function insertIntoLower(execution: Execution, l: DenseMatrix, index: number, column: DenseMatrix): DenseMatrix {
  const { dtype, rows: n } = l
  const width = widthOf(dtype)
  const after = n - index
  const diagonal = realDiagonalEntry(column, index)
  const y = zeros(dtype, n, 1)
  copyInto(block(column, 0, 0, index, 1), block(y, 0, 0, index, 1))
  copyInto(block(column, index + 1, 0, after, 1), block(y, index, 0, after, 1))
  if (index > 0) execution.kernels.forwardSolve(block(l, 0, 0, n, index), y) // y₁ = L₁₁⁻¹ a₁, y₂ = a₂ − L₂₁ y₁

  const grown = copyAround(execution, l, index, n + 1)
  let size = 0
  for (let k = 0; k < width * index; k++) size = modulus(size, y.data[k])
  const root = newDiagonal(dtype, Math.sqrt(diagonal), size, -1, index)
  for (let j = 0; j < index; j++) {
    const at = width * (index + j * grown.ld)
    grown.data[at] = y.data[width * j] // The new row is y₁ᴴ.
    if (width === 2) grown.data[at + 1] = 0 - y.data[2 * j + 1]
  }
  const top = width * index * (grown.ld + 1)
  grown.data[top] = root
  for (let k = 0; k < width * after; k++) grown.data[top + width + k] = y.data[width * index + k] / root
  downdateTrailing(execution, grown, index)
  return grown
}

/** The factor of the matrix without its row and column `index`, in memory from `allocateFor`. */
export function removeFromLower(execution: Execution, l: DenseMatrix, index: number): DenseMatrix {
  const after = l.rows - index - 1
  const shrunk = copyAround(execution, l, index, l.rows - 1)
  modify(execution, block(shrunk, index, index, after, after), block(l, index + 1, index, after, 1), 1)
  return shrunk
}

function realDiagonalEntry({ dtype, data, offset }: DenseMatrix, index: number): number {
  const at = widthOf(dtype) * (offset + index)
  const imaginary = widthOf(dtype) === 2 ? data[at + 1] : 0
  if (Math.abs(imaginary) > symmetryTolerance(dtype) * Math.abs(data[at])) throw notSymmetric(index, index)
  return data[at]
}

/** A triangle of another `order`, with the rows and columns of `l` before `index` first and those after it last. */
function copyAround(execution: Execution, l: DenseMatrix, index: number, order: number): DenseMatrix {
  const copy = workMatrix(execution, l.dtype, order, order)
  const after = Math.min(order, l.rows) - index
  const [from, to] = [l.rows - after, order - after]
  copyInto(block(l, 0, 0, index, index), block(copy, 0, 0, index, index), 'lower')
  copyInto(block(l, from, 0, after, index), block(copy, to, 0, after, index))
  copyInto(block(l, from, from, after, after), block(copy, to, to, after, after), 'lower')
  return copy
}

/** Takes column `index` out of the triangle that follows it. */
function downdateTrailing(execution: Execution, l: DenseMatrix, index: number): void {
  const first = index + 1
  const after = l.rows - first
  try {
    modify(execution, block(l, first, first, after, after), block(l, first, index, after, 1), -1)
  } catch (error) {
    throw error instanceof ChollaError && error.index !== undefined ? lostDefiniteness(first + error.index) : error
  }
}
