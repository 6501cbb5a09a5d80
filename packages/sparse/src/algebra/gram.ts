import type { DType, SparseMatrix } from '@cholla/core'
import { ChollaError } from '@cholla/core'
import { allocate, checkNumbers, invalidArgument, isComplex } from '@cholla/core/internal'
import { allocateIndices, checkEntryCount } from '../csc/csc.ts'
import { addMultiple } from '../csc/entry.ts'
import { transposeStored } from '../csc/transpose.ts'
import { operand } from './arguments.ts'
import { conformed } from './promotion.ts'
import { blank, finished, withPatternOf } from './results.ts'

/** A D Aᴴ for one A and any diagonal D. */
export interface GramBuilder<D extends DType = DType> {
  /** With a real weight for each column of A, by default 1. Every result has the same pattern, with its whole diagonal. */
  build(weights?: ArrayLike<number>): SparseMatrix<D>
}

/** For the normal equations of an A of any shape, which is copied. The pattern is found once, so one analysis serves. */
export function gramBuilder<D extends DType>(a: SparseMatrix<D>): GramBuilder<D> {
  const byRows = transposeStored(conformed(operand('A', a), a.dtype))
  const byColumns = transposeStored(byRows)
  const pattern = lowerPattern(byColumns, byRows)
  return {
    build(weights: ArrayLike<number> = new Float64Array(byColumns.cols).fill(1)): SparseMatrix<D> {
      checkNumbers('weights', weights)
      if (weights.length !== byColumns.cols) throw invalidArgument('weights', `of length ${byColumns.cols}`, weights)
      for (let k = 0; k < weights.length; k++) {
        if (!Number.isFinite(weights[k])) throw new ChollaError('NON_FINITE', `weights[${k}] is ${weights[k]}`)
      }
      const result = withPatternOf(pattern, pattern.dtype, pattern.symmetry)
      fill(result, byColumns, byRows, weights)
      return finished('A D Aᴴ', result)
    },
  }
}

/** Row i of the lower triangle comes from the rows up to i of the columns that meet row i. */
function lowerPattern({ dtype, rows, colPtr, rowIndex }: SparseMatrix, byRows: SparseMatrix): SparseMatrix {
  const lastRow = allocateIndices(rows)
  const visitRows = (visit: (i: number, j: number) => void): void => {
    lastRow.fill(-1)
    for (let i = 0, q = 0; i < rows; i++) {
      visit(i, i)
      for (; q < byRows.colPtr[i + 1]; q++) {
        for (let p = colPtr[byRows.rowIndex[q]]; rowIndex[p] < i; lastRow[rowIndex[p++]] = i) {
          if (lastRow[rowIndex[p]] !== i) visit(i, rowIndex[p])
        }
      }
    }
  }
  for (let k = 0; k + 1 < colPtr.length; k++) {
    const length = colPtr[k + 1] - colPtr[k]
    checkEntryCount((length * (length + 1)) / 2, 'Set the dense columns of A apart')
  }
  const next = new Float64Array(rows + 1)
  visitRows((_, j) => next[j + 1]++)
  for (let j = 0; j < rows; j++) next[j + 1] += next[j]
  const pattern = blank({ rows, cols: rows, dtype, symmetry: isComplex(dtype) ? 'hermitian' : 'symmetric' }, next[rows])
  pattern.colPtr.set(next)
  visitRows((i, j) => {
    pattern.rowIndex[next[j]++] = i
  })
  return pattern
}

/** Column j is Σ A(j:, k) dₖ conj(aⱼₖ), summed in a dense vector of double precision. */
function fill(
  result: SparseMatrix,
  { dtype, colPtr, rowIndex, values }: SparseMatrix,
  byRows: SparseMatrix,
  weights: ArrayLike<number>,
): void {
  const complex = isComplex(dtype)
  const width = complex ? 2 : 1
  const { rowIndex: rowOf, values: out } = result
  const sums = allocate('float64', width * result.rows)
  const firstUnused = colPtr.slice()
  for (let j = 0, q = 0, r = 0; j < result.cols; j++) {
    for (; q < byRows.colPtr[j + 1]; q++) {
      const k = byRows.rowIndex[q]
      const re = weights[k] * byRows.values[width * q]
      const im = -weights[k] * byRows.values[width * q + width - 1]
      let p = firstUnused[k]++
      const end = colPtr[k + 1]
      if (complex) for (; p < end; p++) addMultiple(true, re, im, values, p, sums, rowIndex[p])
      else for (; p < end; p++) sums[rowIndex[p]] += re * values[p]
    }
    if (complex) sums[2 * j + 1] = 0
    for (const end = result.colPtr[j + 1]; r < end; r++) {
      const at = width * rowOf[r]
      out[width * r] = sums[at]
      sums[at] = 0
      if (!complex) continue
      out[2 * r + 1] = sums[at + 1]
      sums[at + 1] = 0
    }
  }
}
