/** The lower triangle that a Hermitian factorization reads, from any sparse matrix that a caller may pass. */
import { ChollaError, type DType, type SparseMatrix, type Triangle } from '@cholla/core'
import {
  checkChoice,
  checkSquare,
  isComplex,
  modulus,
  notSymmetric,
  symmetryTolerance,
  TRIANGLES,
} from '@cholla/core/internal'
import { checkedCanonical, checkFiniteEntries } from './check.ts'
import { csc, findEntry, type Pattern } from './csc.ts'
import { sizeAt } from './entry.ts'
import { conjugateInPlace, transposeStored } from './transpose.ts'
import { lowerIfSymmetric, triangleOf, withSymmetricPattern } from './triangles.ts'

/**
 * Checks that `a` is square, well formed, finite and Hermitian up to rounding, and returns its canonical lower triangle
 * with an exactly real diagonal. The result shares whatever arrays of `a` it can, so it must not be written to.
 *
 * Of a general matrix, `triangle` reads one triangle only. Without it the pattern is that of A + Aᴴ.
 */
export function hermitianLower<D extends DType>(
  name: string,
  a: SparseMatrix<D>,
  triangle?: Triangle,
): SparseMatrix<D> {
  const sorted = checkedSquare(name, a, triangle)
  const hasBoth = a.symmetry === 'general' && triangle === undefined
  const exact = hasBoth && !isComplex(a.dtype) ? lowerIfSymmetric(sorted) : undefined
  const read = exact ?? entriesToRead(sorted, triangle)
  checkFiniteEntries(name, read)
  if (hasBoth && !exact) checkMirrorImages(read, -1)
  const lower = lowerOf(read, triangle)
  if (!isComplex(a.dtype)) return csc(a.dtype, lower, lower.values, 'symmetric')
  if (a.symmetry === 'symmetric') checkRealOffDiagonal(lower)
  return csc(a.dtype, lower, valuesWithRealDiagonal(lower), 'hermitian')
}

/** The same for a complex symmetric matrix, whose mirror images are equal and whose diagonal is any. */
export function symmetricLower<D extends DType>(
  name: string,
  a: SparseMatrix<D>,
  triangle?: Triangle,
): SparseMatrix<D> {
  const read = entriesToRead(checkedSquare(name, a, triangle), triangle)
  checkFiniteEntries(name, read)
  if (a.symmetry === 'hermitian') checkRealOffDiagonal(read)
  if (a.symmetry === 'general' && triangle === undefined) checkMirrorImages(read, 1)
  const lower = a.symmetry === 'general' && triangle === 'upper' ? transposeStored(read) : lowerOf(read, triangle)
  return csc(a.dtype, lower, lower.values, 'symmetric')
}

/** The pattern of `hermitianLower(name, a, triangle)`, whatever the values are. It may share the arrays of `a`. */
export function lowerPattern(name: string, a: SparseMatrix, triangle?: Triangle): Pattern {
  const { rows, cols, colPtr, rowIndex } = lowerOf(entriesToRead(checkedSquare(name, a, triangle), triangle), triangle)
  return { rows, cols, colPtr, rowIndex }
}

/** `a` in canonical form, once it is known to be well formed and square. */
function checkedSquare<D extends DType>(name: string, a: SparseMatrix<D>, triangle?: Triangle): SparseMatrix<D> {
  const sorted = checkedCanonical(name, a)
  checkSquare(name, a)
  if (triangle !== undefined) checkChoice('triangle', triangle, TRIANGLES)
  return sorted
}

/** The entries that count, where the caller put them: one triangle, or both on a symmetric pattern. */
function entriesToRead<D extends DType>(a: SparseMatrix<D>, triangle?: Triangle): SparseMatrix<D> {
  if (a.symmetry !== 'general') return a
  return triangle === undefined ? withSymmetricPattern(a) : triangleOf(a, triangle)
}

function lowerOf<D extends DType>(read: SparseMatrix<D>, triangle?: Triangle): SparseMatrix<D> {
  if (read.symmetry !== 'general' || triangle === 'lower') return read
  return triangle === 'upper' ? conjugateInPlace(transposeStored(read)) : triangleOf(read, 'lower')
}

/** Checks that aᵢⱼ is aⱼᵢ (`sign` 1) or its conjugate (−1), in a matrix with a symmetric pattern. */
function checkMirrorImages(a: SparseMatrix, sign: number): void {
  const { cols, colPtr, rowIndex, values } = a
  const complex = isComplex(a.dtype)
  const next = colPtr.slice()
  let roots: Float64Array | undefined
  for (let j = 0; j < cols; j++) {
    for (let p = next[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      if (i === j) continue
      const q = next[i]++
      const gap = complex
        ? modulus(values[2 * p] - values[2 * q], values[2 * p + 1] - sign * values[2 * q + 1])
        : Math.abs(values[p] - values[q])
      if (gap === 0) continue
      roots ??= diagonalRoots(a)
      const scale = Math.max(sizeAt(values, complex, p), sizeAt(values, complex, q), roots[i] * roots[j])
      if (!isRounding(gap, scale, a.dtype)) throw notSymmetric(i, j)
    }
  }
}

/** A complex symmetric matrix is Hermitian only if it is real, and the other way round. */
function checkRealOffDiagonal(lower: SparseMatrix): void {
  const { cols, colPtr, rowIndex, values } = lower
  const roots = diagonalRoots(lower)
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      const scale = Math.max(sizeAt(values, true, p), roots[i] * roots[j])
      if (i === j || isRounding(2 * Math.abs(values[2 * p + 1]), scale, lower.dtype)) continue
      throw new ChollaError(
        'NOT_SYMMETRIC',
        `The matrix has symmetry '${lower.symmetry}', and entry (${i}, ${j}) is not real (counting from 0). ` +
          'So it is not both complex symmetric and Hermitian. Cholesky needs a Hermitian matrix; ldl takes either',
      )
    }
  }
}

/** The values of a complex lower triangle, copied if rounding has left an imaginary part on the diagonal. */
function valuesWithRealDiagonal<D extends DType>(lower: SparseMatrix<D>): SparseMatrix<D>['values'] {
  const { cols, colPtr, rowIndex } = lower
  let { values } = lower
  for (let j = 0; j < cols; j++) {
    const p = colPtr[j]
    if (p === colPtr[j + 1] || rowIndex[p] !== j || values[2 * p + 1] === 0) continue
    if (!isRounding(2 * Math.abs(values[2 * p + 1]), sizeAt(values, true, p), lower.dtype)) throw notSymmetric(j, j)
    if (values === lower.values) values = values.slice() as typeof values
    values[2 * p + 1] = 0
  }
  return values
}

function isRounding(gap: number, scale: number, dtype: DType): boolean {
  return gap <= symmetryTolerance(dtype) * Math.min(scale, Number.MAX_VALUE)
}

/** √|aⱼⱼ| for every j. */
function diagonalRoots(a: SparseMatrix): Float64Array {
  const roots = new Float64Array(a.cols)
  for (let j = 0; j < a.cols; j++) {
    const p = findEntry(a, j, j)
    if (p >= 0) roots[j] = Math.sqrt(sizeAt(a.values, isComplex(a.dtype), p))
  }
  return roots
}
