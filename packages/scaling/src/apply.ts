import type { DType, SparseMatrix, Vector } from '@cholla/core'
import { allocate, checkNumbers, checkObject, invalidArgument, widthOf } from '@cholla/core/internal'
import { checkFiniteEntries, csc, toGeneral } from '@cholla/sparse/internal'
import { checkedMatrix } from './graph.ts'

const SMALLEST_NORMAL = 2 ** -1022

/**
 * The matrix with the entries `row[i] * A(i, j) * col[j]`, in new arrays. Symmetric and Hermitian storage stays as it
 * is if the row and column factors are equal, and becomes general otherwise.
 */
export function applyScaling<D extends DType>(
  a: SparseMatrix<D>,
  scaling: { readonly row: Vector; readonly col: Vector },
): SparseMatrix<D> {
  const checked = checkedMatrix(a)
  checkObject('scaling', scaling)
  const row = checkedFactors('scaling.row', scaling.row, a.rows)
  const col = checkedFactors('scaling.col', scaling.col, a.cols)
  const keepsStorage = a.symmetry === 'general' || row.every((factor, k) => factor === col[k])
  const scaled = scaleEntries(keepsStorage ? checked : toGeneral(checked), row, col)
  checkFiniteEntries('The scaled matrix', scaled)
  return scaled
}

function checkedFactors(name: string, factors: unknown, length: number): Float64Array {
  checkNumbers(name, factors)
  if (factors.length !== length) throw invalidArgument(name, `of length ${length}`, factors)
  for (let k = 0; k < length; k++) {
    if (!(factors[k] > 0 && factors[k] < Infinity))
      throw invalidArgument(`${name}[${k}]`, 'finite and positive', factors[k])
  }
  return new Float64Array(factors)
}

function scaleEntries<D extends DType>(a: SparseMatrix<D>, row: Float64Array, col: Float64Array): SparseMatrix<D> {
  const { dtype, rows, cols, colPtr, rowIndex, values } = a
  const width = widthOf(dtype)
  const scaled = allocate(dtype, colPtr[cols])
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      for (let at = width * p; at < width * (p + 1); at++) scaled[at] = product(values[at], row[rowIndex[p]], col[j])
    }
  }
  const pattern = { rows, cols, colPtr: colPtr.slice(), rowIndex: rowIndex.slice(0, colPtr[cols]) }
  return csc(dtype, pattern, scaled, a.symmetry)
}

/** Leaves the range only if the true product does: factors that leave it together pull the same way, so go in turn. */
function product(value: number, first: number, second: number): number {
  const both = first * second
  return both >= SMALLEST_NORMAL && both < Infinity ? value * both : value * first * second
}
