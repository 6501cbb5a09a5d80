/** The factors of the unscaled matrix, as sparse matrices and as triplets, and back. */
import { ChollaError, type DType, type SparseMatrix, type Values } from '@cholla/core'
import { allocate, checkedPermutation, checkObject, invalidArgument, widthOf } from '@cholla/core/internal'
import { checkInRange } from '@cholla/dense/internal'
import { sparse } from '@cholla/sparse'
import { allocateIndices, checkFiniteEntries, inversePermutation, transposeStored } from '@cholla/sparse/internal'
import { zeroPivot } from '../errors.ts'
import { append, closePivot, type Lines, newTriangles, reserve, type Triangles } from './triangles.ts'

/** The entries of L below its diagonal and those of U, where A(`permutation`, `columnPermutation`) = L U. */
export interface LuCoordinates<D extends DType = DType> {
  readonly dtype: D
  readonly row: Int32Array
  readonly col: Int32Array
  readonly values: Values<D>
  readonly permutation: Int32Array
  readonly columnPermutation: Int32Array
  /** ‖A‖₁, for `rcond`. */
  readonly norm: number
}

type Entries = Pick<LuCoordinates, 'dtype' | 'row' | 'col' | 'values'>

/** The entries of L with its ones, of U, or of both without the ones. */
export function entriesIn(triangles: Triangles, part: 'lower' | 'upper' | 'both'): Entries {
  const { dtype, count: n, lower, upper, pivots, rowOrder, columnOrder, rowScale, columnScale } = triangles
  const width = widthOf(dtype)
  const total = n + (part === 'upper' ? 0 : lower.start[n]) + (part === 'lower' ? 0 : upper.start[n])
  const [row, col, values] = [allocateIndices(total), allocateIndices(total), allocate(dtype, total)]
  const [rowPlace, columnPlace] = [inversePermutation(rowOrder), inversePermutation(columnOrder)]
  let next = 0
  const add = (i: number, j: number, source: ArrayLike<number>, at: number, first: number, second: number): void => {
    for (let k = 0; k < width; k++) values[width * next + k] = source[width * at + k] / first / second
    row[next] = i
    col[next++] = j
  }
  for (let k = 0; k < n; k++) {
    const scale = rowScale[rowOrder[k]]
    if (part === 'lower') add(k, k, [1, 0], 0, 1, 1)
    else add(k, k, pivots, k, columnScale[columnOrder[k]], scale)
    for (let p = lower.start[k]; part !== 'upper' && p < lower.start[k + 1]; p++) {
      add(rowPlace[lower.index[p]], k, lower.values, p, rowScale[lower.index[p]], 1 / scale)
    }
    for (let p = upper.start[k]; part !== 'lower' && p < upper.start[k + 1]; p++) {
      add(k, columnPlace[upper.index[p]], upper.values, p, columnScale[upper.index[p]], scale)
    }
  }
  checkInRange('factor', { dtype, data: values })
  return { dtype, row, col, values }
}

export function matrixOf(n: number, { dtype, row, col, values }: Entries): SparseMatrix {
  return sparse({ rows: n, cols: n, dtype, row, col, values })
}

export function trianglesFrom(coordinates: LuCoordinates): Triangles {
  checkObject('coordinates', coordinates)
  const { norm } = coordinates
  const n = coordinates.permutation?.length
  const rows = checkedPermutation('permutation', coordinates.permutation, n)
  const columns = checkedPermutation('columnPermutation', coordinates.columnPermutation, n)
  if (typeof norm !== 'number' || !(norm >= 0)) throw invalidArgument('norm', 'a number, 0 or more', norm)
  const byColumns = matrixOf(n, coordinates)
  checkFiniteEntries('The factor', byColumns)
  if (byColumns.rowIndex.length < coordinates.row.length) {
    throw new ChollaError('INVALID_ARGUMENT', 'The coordinates of a factor must not repeat a position')
  }
  const byRows = transposeStored(byColumns)
  const triangles = newTriangles(byColumns.dtype, n)
  reserve(triangles, byColumns.rowIndex.length, {})
  const [rowIds, columnIds] = [byColumns.rowIndex.map((i) => rows[i]), byRows.rowIndex.map((j) => columns[j])]

  /** Gives the position of the diagonal entry. */
  function appendAfterDiagonal(
    lines: Lines,
    { colPtr, rowIndex, values }: SparseMatrix,
    ids: Int32Array,
    k: number,
  ): number {
    const diagonal = colPtr[k] + rowIndex.subarray(colPtr[k], colPtr[k + 1]).indexOf(k)
    if (diagonal < colPtr[k]) throw zeroPivot(columns[k])
    append(triangles, lines, {
      data: values,
      from: diagonal + 1,
      stride: 1,
      ids,
      first: diagonal + 1,
      end: colPtr[k + 1],
    })
    return diagonal
  }

  for (let k = 0; k < n; k++) {
    appendAfterDiagonal(triangles.lower, byColumns, rowIds, k)
    const diagonal = appendAfterDiagonal(triangles.upper, byRows, columnIds, k)
    if (closePivot(triangles, rows[k], columns[k], byRows.values, diagonal) === 0) throw zeroPivot(columns[k])
  }
  return triangles
}
