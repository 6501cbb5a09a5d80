/** What is left of A after its singletons, with large entries on its diagonal. */
import type { SparseMatrix, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { maximumProductMatching } from '@cholla/scaling'
import { allocateIndices, csc, inversePermutation } from '@cholla/sparse/internal'
import { sizeOf } from '../columns.ts'
import { emptyLine } from '../errors.ts'
import { gathered, inversePower, type ScaledKernel, scaledKernel } from './scaling.ts'
import type { Singletons } from './singletons.ts'

/** It depends on the values of the first matrix, but serves any with the same pattern. */
export interface Kernel {
  /** Its rows and columns in A. */
  readonly rows: Int32Array
  readonly columns: Int32Array
  /** Its pattern, with the rows of a column in no order, and the place in A of each entry. */
  readonly colPtr: Int32Array
  readonly rowIndex: Int32Array
  readonly source: Int32Array
  /** Where equilibration starts from. The scales of the rows then follow. */
  readonly columnScale: Float64Array
}

/** An equilibrated diagonal with no entry below this is kept, which saves the matching and any symmetry of pattern. */
const STRONG_DIAGONAL = 0.01

/** Throws `SINGULAR` if no permutation puts nonzeros on the whole diagonal. */
export function kernelOf(
  a: SparseMatrix,
  singletons: Singletons,
  mayPermute: boolean,
): { kernel: Kernel; scaled: ScaledKernel } {
  const plain = submatrix(a, allBut(a.rows, singletons.rows), allBut(a.cols, singletons.columns))
  const unpermuted = { kernel: plain, scaled: scaledKernel(plain, a) }
  const { values, columnScale } = unpermuted.scaled
  if (hasStrongDiagonal(plain, values, widthOf(a.dtype))) return unpermuted
  const { rows, columns, colPtr, rowIndex } = plain
  const order = rows.length
  const { rowOfColumn, size, scaling } = maximumProductMatching(
    csc(a.dtype, { rows: order, cols: order, colPtr, rowIndex }, gathered(plain, a), 'general'),
  )
  if (size < order) throw emptyLine('column', columns[rowOfColumn.indexOf(-1)])
  if (!mayPermute) return unpermuted
  const placeOf = inversePermutation(rowOfColumn)
  for (let p = 0; p < rowIndex.length; p++) rowIndex[p] = placeOf[rowIndex[p]]
  for (let j = 0; j < order; j++) {
    rowOfColumn[j] = rows[rowOfColumn[j]]
    columnScale[j] = inversePower(1 / scaling.col[j])
  }
  const kernel = { ...plain, rows: rowOfColumn, columnScale }
  return { kernel, scaled: scaledKernel(kernel, a) }
}

function allBut(n: number, taken: Int32Array): Int32Array {
  const isTaken = new Uint8Array(n)
  for (let k = 0; k < taken.length; k++) isTaken[taken[k]] = 1
  const rest = allocateIndices(n - taken.length)
  for (let i = 0, next = 0; i < n; i++) if (!isTaken[i]) rest[next++] = i
  return rest
}

function submatrix(a: SparseMatrix, rows: Int32Array, columns: Int32Array): Kernel {
  const placeOf = allocateIndices(a.rows).fill(-1)
  for (let i = 0; i < rows.length; i++) placeOf[rows[i]] = i
  const colPtr = allocateIndices(columns.length + 1)
  const [rowIndex, source] = [allocateIndices(a.rowIndex.length), allocateIndices(a.rowIndex.length)]
  let count = 0
  for (let j = 0; j < columns.length; colPtr[++j] = count) {
    for (let p = a.colPtr[columns[j]], end = a.colPtr[columns[j] + 1]; p < end; p++) {
      if (placeOf[a.rowIndex[p]] < 0) continue
      rowIndex[count] = placeOf[a.rowIndex[p]]
      source[count++] = p
    }
  }
  const columnScale = new Float64Array(columns.length).fill(1)
  return {
    rows,
    columns,
    colPtr,
    rowIndex: rowIndex.subarray(0, count),
    source: source.subarray(0, count),
    columnScale,
  }
}

function hasStrongDiagonal({ columns, colPtr, rowIndex }: Kernel, values: Values, width: number): boolean {
  let strong = 0
  for (let j = 0; j < columns.length && strong === j; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      if (rowIndex[p] === j && sizeOf(values, width, p) >= STRONG_DIAGONAL) strong++
    }
  }
  return strong === columns.length
}
