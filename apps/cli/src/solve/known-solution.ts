/** A right-hand side whose solution is known, for a solve that was given none. */

import { isComplex, widthOf } from '@cholla/core/internal'
import { ChollaError, type DenseMatrix, dense, type Matrix, multiply, norm, sparse, type Triangle } from 'cholla'
import { forEachStored, storesOneTriangle } from '../matrix/entries.ts'

interface KnownSystem {
  b: DenseMatrix
  solution: DenseMatrix
}

export function knownSystem(a: Matrix, triangle?: Triangle): KnownSystem {
  // Eighths from 1 to 1.75 are exact in every dtype, and vary, so that a wrong permutation shows.
  const data = new Float64Array(widthOf(a.dtype) * a.cols).map((_, k) => 1 + (k % 7) / 8)
  const solution = dense({ rows: a.cols, cols: 1, data, dtype: a.dtype })
  const usesTriangle = triangle !== undefined && a.rows === a.cols && !storesOneTriangle(a)
  const intended = usesTriangle ? mirrored(a, triangle) : a
  const b = multiply(intended, solution)
  if (!Number.isFinite(norm(b, 'max'))) refuseNonFinite(intended)
  return { b, solution }
}

/** The solver would blame b, which the user did not give. */
function refuseNonFinite(a: Matrix): never {
  forEachStored(a, (i, j, re, im) => {
    if (Number.isFinite(re) && Number.isFinite(im)) return
    const entry = `${Number.isFinite(re) ? im : re} at row ${i}, column ${j} (counting from 0)`
    throw new ChollaError('NON_FINITE', `A holds ${entry}. Every entry must be finite in ${a.dtype}`)
  })
  throw new ChollaError('NON_FINITE', `A times the known solution is too large for ${a.dtype}. Give a right-hand side`)
}

/** ‖x − solution‖∞ / ‖solution‖∞ */
export function forwardError(x: DenseMatrix, solution: DenseMatrix): number {
  if (solution.rows === 0) return 0
  const difference = solution.data.map((value, k) => x.data[k] - value)
  return norm({ ...solution, data: difference }, 'max') / norm(solution, 'max')
}

/** The Hermitian matrix that one triangle of `a` stands for. */
function mirrored(a: Matrix, triangle: Triangle): Matrix {
  const row: number[] = []
  const col: number[] = []
  const values: number[] = []
  const complex = isComplex(a.dtype)
  forEachStored(a, (i, j, re, im) => {
    if (triangle === 'lower' ? i < j : i > j) return
    row.push(i)
    col.push(j)
    values.push(re)
    if (complex) values.push(i === j ? 0 : im)
  })
  const { rows, cols, dtype } = a
  return sparse({ rows, cols, row, col, values, dtype, symmetry: complex ? 'hermitian' : 'symmetric' })
}
