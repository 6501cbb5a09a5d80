/** Products whose second factor is sparse. */
import type { DenseMatrix, DType, Matrix, SparseMatrix } from '@cholla/core'
import { allocate, checkCount, checkFinite, copyOperand, isComplex, view, widthOf } from '@cholla/core/internal'
import { fitted } from '../csc/compress.ts'
import { allocateIndices, checkEntryCount } from '../csc/csc.ts'
import { addMultiple, copyEntry } from '../csc/entry.ts'
import { transposeStored } from '../csc/transpose.ts'
import { operand, sizeMismatch } from './arguments.ts'
import { commonDType, commonSymmetry, conformed, type PromotedDType } from './promotion.ts'
import { blank, checkOverflow, finished } from './results.ts'

/** A B, in the format of the well-formed `a`. */
export function timesSparse(a: Matrix, b: SparseMatrix): Matrix {
  const given = operand('B', b)
  if (a.cols !== b.rows) throw sizeMismatch('B needs a row for each column of A', a, b)
  const dtype = commonDType([a, b])
  const right = conformed(given, dtype)
  if (a.format === 'dense') return denseTimesSparse(a, right, dtype)
  // Transposing Bᵀ Aᵀ sorts the rows of the product, in linear time.
  const transposed = unsortedProduct(transposeStored(right), transposeStored(conformed(operand('A', a), dtype)), dtype)
  return finished('The product', transposeStored(transposed))
}

/** Gustavson's method: column j is Σ A(:, k) B(k, j), summed in a dense vector of double precision. */
function unsortedProduct(a: SparseMatrix, b: SparseMatrix, dtype: DType): SparseMatrix {
  const c = blank({ rows: a.rows, cols: b.cols, dtype, symmetry: 'general' }, countProduct(a, b))
  const [complex, width] = [isComplex(dtype), widthOf(dtype)]
  const { colPtr, rowIndex, values } = a
  const lastColumn = allocateIndices(a.rows).fill(-1)
  const sums = allocate('float64', width * a.rows)
  for (let j = 0, q = 0, r = 0; j < b.cols; c.colPtr[++j] = r) {
    for (; q < b.colPtr[j + 1]; q++) {
      const k = b.rowIndex[q]
      const re = b.values[width * q]
      const im = b.values[width * q + width - 1]
      for (let p = colPtr[k], end = colPtr[k + 1]; p < end; p++) {
        const i = rowIndex[p]
        if (lastColumn[i] !== j) {
          lastColumn[i] = j
          c.rowIndex[r++] = i
          sums[width * i] = sums[width * i + width - 1] = 0
        }
        addMultiple(complex, re, im, values, p, sums, i)
      }
    }
    for (let at = c.colPtr[j]; at < r; at++) copyEntry(width, sums, c.rowIndex[at], c.values, at)
  }
  return c
}

/** The entries of A B. A column has at least as many as its longest term, which refuses a hopeless product at once. */
function countProduct({ rows, colPtr, rowIndex }: SparseMatrix, b: SparseMatrix): number {
  let atLeast = 0
  for (let j = 0, q = 0; j < b.cols; j++) {
    let longest = 0
    for (; q < b.colPtr[j + 1]; q++) longest = Math.max(longest, colPtr[b.rowIndex[q] + 1] - colPtr[b.rowIndex[q]])
    atLeast += longest
  }
  checkEntryCount(atLeast)
  const lastColumn = allocateIndices(rows).fill(-1)
  let count = 0
  for (let j = 0, q = 0; j < b.cols; j++) {
    for (; q < b.colPtr[j + 1]; q++) {
      for (let p = colPtr[b.rowIndex[q]], end = colPtr[b.rowIndex[q] + 1]; p < end; p++) {
        if (lastColumn[rowIndex[p]] !== j) count++
        lastColumn[rowIndex[p]] = j
      }
    }
    checkEntryCount(count)
  }
  return count
}

function denseTimesSparse(a: DenseMatrix, b: SparseMatrix, dtype: DType): DenseMatrix {
  checkFinite('A', a)
  const [complex, width] = [isComplex(dtype), widthOf(dtype)]
  const { data, offset, ld, rows } = isComplex(a.dtype) === complex ? a : copyOperand('A', a, dtype, a.rows)
  const sums = allocate('float64', width * rows * b.cols)
  for (let j = 0, q = 0; j < b.cols; j++) {
    for (; q < b.colPtr[j + 1]; q++) {
      const column = offset + ld * b.rowIndex[q]
      const re = b.values[width * q]
      const im = b.values[width * q + width - 1]
      for (let i = 0; i < rows; i++) addMultiple(complex, re, im, data, column + i, sums, i + j * rows)
    }
  }
  checkOverflow('The product', dtype, sums)
  return view(dtype, rows, b.cols, fitted(dtype, sums, rows * b.cols))
}

/** The Kronecker product A ⊗ B, whose block (i, j) is aᵢⱼ B. */
export function kron<D extends DType, E extends DType>(
  a: SparseMatrix<D>,
  b: SparseMatrix<E>,
): SparseMatrix<PromotedDType<D, E>> {
  const given = [operand('A', a), operand('B', b)]
  const [rows, cols] = [a.rows * b.rows, a.cols * b.cols]
  checkCount('The larger dimension of the Kronecker product', Math.max(rows, cols))
  const [dtype, symmetry] = [commonDType(given), commonSymmetry(given)]
  const outer = conformed(given[0], dtype, symmetry)
  const whole = conformed(given[1], dtype)
  // In a lower triangle, the blocks on the diagonal are lower triangles too.
  const onDiagonal = symmetry === 'general' ? whole : conformed(given[1], dtype, symmetry)
  let count = 0
  for (let j = 0, p = 0; j < a.cols; j++) {
    for (; p < outer.colPtr[j + 1]; p++) count += (outer.rowIndex[p] === j ? onDiagonal : whole).rowIndex.length
  }
  const c = blank({ rows, cols, dtype, symmetry }, count)
  const [complex, width] = [isComplex(dtype), widthOf(dtype)]
  for (let col = 0, r = 0; count > 0 && col < cols; c.colPtr[++col] = r) {
    const j = Math.floor(col / b.cols)
    const l = col - j * b.cols
    if (whole.colPtr[l] === whole.colPtr[l + 1]) continue
    for (let p = outer.colPtr[j]; p < outer.colPtr[j + 1]; p++) {
      const i = outer.rowIndex[p]
      const { colPtr, rowIndex, values } = i === j ? onDiagonal : whole
      for (let q = colPtr[l]; q < colPtr[l + 1]; q++) {
        c.rowIndex[r] = i * b.rows + rowIndex[q]
        addMultiple(complex, outer.values[width * p], outer.values[width * p + width - 1], values, q, c.values, r++)
      }
    }
  }
  return finished('The Kronecker product', c)
}
