/** Shifted and saddle-point matrices, as sums of sparse terms. */
import type { Scalar } from '@cholla/core'
import { imaginaryPart, widthOf } from '@cholla/core/internal'
import { allocateIndices, compressOwned, csc } from '@cholla/sparse/internal'
import { newVector, scale } from '../vectors.ts'
import type { Entries } from './scaled.ts'

/** A multiple of a matrix, or of the identity of some order, with its first entry at (`row`, `col`). */
export type Term = readonly [factor: Scalar, matrix: Entries | number, row?: number, col?: number]

/** The sum of `terms`, as a matrix of order n. */
export function assemble(n: number, terms: readonly Term[]): Entries {
  const parts = terms.map(([, matrix]) => (typeof matrix === 'number' ? identityOf(matrix) : matrix))
  const width = terms.some(([factor], k) => imaginaryPart(factor) || parts[k].dtype === 'complex128') ? 2 : 1
  const total = parts.reduce((sum, part) => sum + part.rowIndex.length, 0)
  const [row, col, values] = [allocateIndices(total), allocateIndices(total), newVector(width * total)]
  let count = 0
  for (const [k, [factor, , top = 0, left = 0]] of terms.entries()) {
    const { dtype, cols, colPtr, rowIndex, values: source } = parts[k]
    const target = values.subarray(width * count, width * (count + rowIndex.length))
    for (let p = 0, step = width / widthOf(dtype); p < source.length; p++) target[step * p] = source[p]
    scale(factor, target)
    for (let j = 0, p = 0; j < cols; j++) {
      for (; p < colPtr[j + 1]; p++) {
        row[count] = top + rowIndex[p]
        col[count++] = left + j
      }
    }
  }
  const dtype = width === 1 ? 'float64' : 'complex128'
  return compressOwned({ dtype, rows: n, cols: n, row, col, values, symmetry: 'general' })
}

function identityOf(n: number): Entries {
  const colPtr = allocateIndices(n + 1).map((_, j) => j)
  return csc('float64', { rows: n, cols: n, colPtr, rowIndex: colPtr.subarray(0, n) }, newVector(n).fill(1), 'general')
}
