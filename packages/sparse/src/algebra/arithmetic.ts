/** Arithmetic entry by entry. */
import type { DType, Scalar, SparseMatrix, Values } from '@cholla/core'
import { checkOptionKeys, imaginaryPart, isComplex, realPart, widthOf, zeros } from '@cholla/core/internal'
import { fitted } from '../csc/compress.ts'
import { addMultiple, copyEntry } from '../csc/entry.ts'
import { conjugateInPlace, transpose, transposeStored } from '../csc/transpose.ts'
import { checkScalar, operand, sizeMismatch } from './arguments.ts'
import { commonDType, commonSymmetry, conformed, type DTypeOfScalar, type PromotedDType } from './promotion.ts'
import { blank, checkOverflow, finished, withPatternOf } from './results.ts'
import { addProducts } from './vector-products.ts'

/** α A + β B, where α and β are 1 by default. Its pattern is the union of theirs, even where entries cancel. */
export function add<D extends DType, E extends DType, S extends Scalar = number, T extends Scalar = number>(
  a: SparseMatrix<D>,
  b: SparseMatrix<E>,
  options: { alpha?: S; beta?: T } = {},
): SparseMatrix<PromotedDType<PromotedDType<PromotedDType<D, E>, DTypeOfScalar<S>>, DTypeOfScalar<T>>> {
  checkOptionKeys(options, ['alpha', 'beta'], 'add')
  const { alpha = 1, beta = 1 } = options
  checkScalar('alpha', alpha)
  checkScalar('beta', beta)
  return finished('The sum', merged(operand('A', a), operand('B', b), [alpha, beta]))
}

/** The elementwise product of A and B. Its pattern is the intersection of theirs. */
export function multiplyEntries<D extends DType, E extends DType>(
  a: SparseMatrix<D>,
  b: SparseMatrix<E>,
): SparseMatrix<PromotedDType<D, E>> {
  return finished('The product', merged(operand('A', a), operand('B', b)))
}

/** With `weights`, the weighted sum of two matrices. Without, their elementwise product. */
function merged(first: SparseMatrix, second: SparseMatrix, weights?: [Scalar, Scalar]): SparseMatrix {
  const { rows, cols } = first
  if (rows !== second.rows || cols !== second.cols) throw sizeMismatch('The sizes must be equal', first, second)
  const dtype = commonDType([first, second], weights)
  const symmetry = commonSymmetry([first, second], weights)
  const [a, b] = [first, second].map((term) => conformed(term, dtype, symmetry))
  const shared = countShared(a, b)
  const c = blank({ rows, cols, dtype, symmetry }, weights ? a.rowIndex.length + b.rowIndex.length - shared : shared)
  const [alphaRe, betaRe] = weights?.map(realPart) ?? [0, 0]
  const [alphaIm, betaIm] = weights?.map(imaginaryPart) ?? [0, 0]
  const [complex, width] = [isComplex(dtype), widthOf(dtype)]
  const sum = new Float64Array(2)
  for (let j = 0, p = 0, q = 0, r = 0; j < cols; c.colPtr[++j] = r) {
    for (const aEnd = a.colPtr[j + 1], bEnd = b.colPtr[j + 1]; p < aEnd || q < bEnd; ) {
      const aRow = p < aEnd ? a.rowIndex[p] : rows
      const bRow = q < bEnd ? b.rowIndex[q] : rows
      if (weights) {
        sum[0] = sum[1] = 0
        if (aRow <= bRow) addMultiple(complex, alphaRe, alphaIm, a.values, p, sum, 0)
        if (bRow <= aRow) addMultiple(complex, betaRe, betaIm, b.values, q, sum, 0)
        copyEntry(width, sum, 0, c.values, r)
        c.rowIndex[r++] = Math.min(aRow, bRow)
      } else if (aRow === bRow) {
        addMultiple(complex, a.values[width * p], a.values[width * p + width - 1], b.values, q, c.values, r)
        c.rowIndex[r++] = aRow
      }
      if (aRow <= bRow) p++
      if (bRow <= aRow) q++
    }
  }
  return c
}

/** The number of positions at which both have an entry. */
function countShared(a: SparseMatrix, b: SparseMatrix): number {
  let count = 0
  for (let j = 0; j < a.cols; j++) {
    for (let p = a.colPtr[j], q = b.colPtr[j]; p < a.colPtr[j + 1] && q < b.colPtr[j + 1]; ) {
      const gap = a.rowIndex[p] - b.rowIndex[q]
      if (gap === 0) count++
      if (gap <= 0) p++
      if (gap >= 0) q++
    }
  }
  return count
}

/** α A, with the pattern of A. */
export function scale<D extends DType, S extends Scalar>(
  a: SparseMatrix<D>,
  alpha: S,
): SparseMatrix<PromotedDType<D, DTypeOfScalar<S>>> {
  const given = operand('A', a)
  checkScalar('alpha', alpha)
  const dtype = commonDType([given], [alpha])
  const symmetry = commonSymmetry([given], [alpha])
  const read = conformed(given, dtype, symmetry)
  const result = withPatternOf(read, dtype, symmetry)
  const [complex, re, im] = [isComplex(dtype), realPart(alpha), imaginaryPart(alpha)]
  for (let p = 0; p < read.rowIndex.length; p++) addMultiple(complex, re, im, read.values, p, result.values, p)
  return finished('The scaled matrix', result)
}

/** Aᴴ, the conjugate transpose, with the symmetry of A. */
export function adjoint<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  return conjugateInPlace(transpose(operand('A', a)))
}

/** The sum of each row. */
export function rowSums<D extends DType>(a: SparseMatrix<D>): Values<D> {
  return timesOnes(operand('A', a))
}

/** The sum of each column. */
export function columnSums<D extends DType>(a: SparseMatrix<D>): Values<D> {
  const given = operand('A', a)
  return timesOnes(given.symmetry === 'general' ? transposeStored(given) : transpose(given))
}

function timesOnes<D extends DType>(a: SparseMatrix<D>): Values<D> {
  const double = isComplex(a.dtype) ? 'complex128' : 'float64'
  const [ones, sums] = [zeros(double, a.cols, 1), zeros(double, a.rows, 1)]
  for (let at = 0; at < ones.data.length; at += widthOf(double)) ones.data[at] = 1
  addProducts(a, ones, sums)
  checkOverflow('A sum', a.dtype, sums.data)
  return fitted(a.dtype, sums.data, a.rows)
}
