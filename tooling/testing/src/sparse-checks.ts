/** Plain double-precision checks on sparse matrices and solutions, independent of the library. */
import type { DenseMatrix, Matrix, Operand, SparseMatrix } from '../../../packages/core/src/index.ts'
import { entryAt, type Pair, setEntry, tabulate } from './dense-generators.ts'

/** Visits every entry of the whole matrix that `a` stands for. */
function forEachEntry(a: Matrix, visit: (i: number, j: number, re: number, im: number) => void): void {
  const complex = a.dtype.startsWith('complex')
  for (let j = 0; j < a.cols; j++) {
    if (a.format === 'dense') {
      for (let i = 0; i < a.rows; i++) visit(i, j, ...entryAt(a, i, j))
      continue
    }
    for (let p = a.colPtr[j]; p < a.colPtr[j + 1]; p++) {
      const i = a.rowIndex[p]
      const re = complex ? a.values[2 * p] : a.values[p]
      const im = complex ? a.values[2 * p + 1] : 0
      visit(i, j, re, im)
      if (a.symmetry !== 'general' && i !== j) visit(j, i, re, a.symmetry === 'hermitian' ? -im : im)
    }
  }
}

/** The whole matrix that `a` stands for, with duplicates added up. */
export function toDense(a: SparseMatrix): DenseMatrix {
  const result = tabulate(a.dtype, a.rows, a.cols, () => [0, 0])
  forEachEntry(a, (i, j, re, im) => {
    const sum = entryAt(result, i, j)
    setEntry(result, i, j, [sum[0] + re, sum[1] + im])
  })
  return result
}

/** The columns of `operand` as interleaved complex numbers. A vector is complex if `a` is. */
function complexColumns(a: Matrix, operand: Operand): Float64Array[] {
  const column = (rows: number, entry: (i: number) => Pair): Float64Array =>
    tabulate('complex128', rows, 1, entry).data as Float64Array
  if ('format' in operand) {
    return Array.from({ length: operand.cols }, (_, j) => column(operand.rows, (i) => entryAt(operand, i, j)))
  }
  return [a.dtype.startsWith('complex') ? Float64Array.from(operand) : column(operand.length, (i) => [operand[i], 0])]
}

function largestModulus(column: Float64Array, rows: number): number {
  let largest = 0
  for (let i = 0; i < rows; i++) largest = Math.max(largest, Math.hypot(column[2 * i], column[2 * i + 1]))
  return largest
}

/** ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞), the worst over the columns. NaN if anything is NaN or missing. */
export function backwardErrorOf(a: Matrix, x: Operand, b: Operand): number {
  const rowSums = new Float64Array(a.rows)
  forEachEntry(a, (i, _j, re, im) => {
    rowSums[i] += im === 0 ? Math.abs(re) : Math.hypot(re, im)
  })
  const normOfA = rowSums.reduce((largest, sum) => Math.max(largest, sum), 0)
  const solutions = complexColumns(a, x)
  const errors = complexColumns(a, b).map((residual, column) => {
    const solution = solutions[column]
    const scale = normOfA * largestModulus(solution, a.cols) + largestModulus(residual, a.rows)
    forEachEntry(a, (i, j, re, im) => {
      residual[2 * i] -= re * solution[2 * j] - im * solution[2 * j + 1]
      residual[2 * i + 1] -= re * solution[2 * j + 1] + im * solution[2 * j]
    })
    return scale === 0 ? 0 : largestModulus(residual, a.rows) / scale
  })
  return Math.max(0, ...errors)
}
