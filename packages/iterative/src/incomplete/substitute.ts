/** Solves with a sparse lower triangle whose columns start at the diagonal. */
import { ChollaError, type SparseMatrix } from '@cholla/core'
import { isAllFinite, widthOf } from '@cholla/core/internal'
import { entryAt, ONE, over } from '../scalars.ts'
import { newVector } from '../vectors.ts'

/** x = L⁻¹ x and x = L⁻ᴴ x. They multiply by the inverted diagonal, since each row would wait for a division. */
export function solverOf(l: SparseMatrix): Record<'forward' | 'backward', (x: Float64Array) => void> {
  const width = widthOf(l.dtype)
  const inverses = newVector(width * l.rows)
  for (let j = 0; j < l.rows; j++) {
    const { re, im } = over(ONE, entryAt(l.values, width, l.colPtr[j]))
    inverses[width * j + width - 1] = im
    inverses[width * j] = re
  }
  if (!isAllFinite(l.values) || !isAllFinite(inverses)) {
    const advice = 'Scale A, or for ilu pivot or drop less'
    throw new ChollaError('NON_FINITE', `The incomplete factors leave the range of ${l.dtype}. ${advice}`)
  }
  const [forward, backward] = width === 1 ? [forwardReal, backwardReal] : [forwardComplex, backwardComplex]
  return { forward: (x): void => forward(l, inverses, x), backward: (x): void => backward(l, inverses, x) }
}

function forwardReal({ cols, colPtr, rowIndex, values }: SparseMatrix, inverses: Float64Array, x: Float64Array): void {
  for (let j = 0; j < cols; j++) {
    const xj = x[j] * inverses[j]
    x[j] = xj
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) x[rowIndex[p]] -= values[p] * xj
  }
}

function backwardReal({ cols, colPtr, rowIndex, values }: SparseMatrix, inverses: Float64Array, x: Float64Array): void {
  for (let j = cols - 1; j >= 0; j--) {
    let sum = x[j]
    for (let p = colPtr[j + 1] - 1, start = colPtr[j]; p > start; p--) sum -= values[p] * x[rowIndex[p]]
    x[j] = sum * inverses[j]
  }
}

function forwardComplex(
  { cols, colPtr, rowIndex, values }: SparseMatrix,
  inverses: Float64Array,
  x: Float64Array,
): void {
  for (let j = 0; j < cols; j++) {
    const re = x[2 * j] * inverses[2 * j] - x[2 * j + 1] * inverses[2 * j + 1]
    const im = x[2 * j] * inverses[2 * j + 1] + x[2 * j + 1] * inverses[2 * j]
    x[2 * j] = re
    x[2 * j + 1] = im
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) {
      x[2 * rowIndex[p]] -= values[2 * p] * re - values[2 * p + 1] * im
      x[2 * rowIndex[p] + 1] -= values[2 * p] * im + values[2 * p + 1] * re
    }
  }
}

function backwardComplex(
  { cols, colPtr, rowIndex, values }: SparseMatrix,
  inverses: Float64Array,
  x: Float64Array,
): void {
  for (let j = cols - 1; j >= 0; j--) {
    let re = x[2 * j]
    let im = x[2 * j + 1]
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) {
      const i = 2 * rowIndex[p]
      re -= values[2 * p] * x[i] + values[2 * p + 1] * x[i + 1]
      im -= values[2 * p] * x[i + 1] - values[2 * p + 1] * x[i]
    }
    x[2 * j] = re * inverses[2 * j] + im * inverses[2 * j + 1]
    x[2 * j + 1] = im * inverses[2 * j] - re * inverses[2 * j + 1]
  }
}
