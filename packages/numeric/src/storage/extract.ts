/** Reads the panels of a Cholesky factor, or of a selected inverse, which has the same fronts. */
import type { DenseMatrix, SparseMatrix, Values } from '@cholla/core'
import { allocate, block, copyInto, view, widthOf } from '@cholla/core/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { csc } from '@cholla/sparse/internal'
import { factorPattern, rowCount, type Structure } from '@cholla/symbolic/internal'
import { numberingOf } from './numbering.ts'
import { type BlockColumn, blockColumnsOf, listRows, longestFront, type Panels } from './panels.ts'

/** The diagonal of L, in the order of elimination. */
export function diagonalOf(storage: Panels): Float64Array {
  const { dtype, fronts } = storage
  const diagonal = new Float64Array(fronts.firstColumn[fronts.count])
  for (let f = 0, k = 0; f < fronts.count; f++) {
    for (const [{ matrix }] of blockColumnsOf(storage, f)) {
      for (let j = 0; j < matrix.cols; j++)
        diagonal[k++] = matrix.data[widthOf(dtype) * (matrix.offset + j * (matrix.ld + 1))]
    }
  }
  return diagonal
}

/** L in the numbering of the public permutation, without the zeros that supernodes add. */
export function extractLower(storage: Panels, structure: Structure): SparseMatrix {
  const { dtype, fronts } = storage
  const { n } = structure
  const width = widthOf(dtype)
  const { colPtr, rowIndex } = factorPattern(structure)
  const values = allocate(dtype, colPtr[n])
  const { shownAt } = numberingOf(structure)
  const rows = new Int32Array(longestFront(fronts))
  const room = allocate(dtype, rows.length * Math.min(rows.length, LEAF_SIZE))
  const positionOf = new Int32Array(n)

  for (let f = 0; f < fronts.count; f++) {
    listRows(fronts, f, rows)
    for (let i = 0; i < rowCount(fronts, f); i++) positionOf[shownAt[rows[i]]] = i
    for (const pieces of blockColumnsOf(storage, f)) {
      const first = pieces[0].col
      const matrix = stacked(pieces, rowCount(fronts, f) - first, room)
      for (let j = 0; j < matrix.cols; j++) {
        const column = shownAt[rows[first + j]]
        for (let at = colPtr[column]; at < colPtr[column + 1]; at++) {
          const from = width * (matrix.offset + positionOf[rowIndex[at]] - first + j * matrix.ld)
          for (let part = 0; part < width; part++) values[width * at + part] = matrix.data[from + part]
        }
      }
    }
  }
  return csc(dtype, { rows: n, cols: n, colPtr, rowIndex }, values, 'general')
}

/** A block column as one matrix, in `room`. */
function stacked(pieces: BlockColumn, rows: number, room: Values): DenseMatrix {
  const { dtype, cols } = pieces[0].matrix
  const whole = view(dtype, rows, cols, room)
  for (const { row, col, matrix } of pieces) copyInto(matrix, block(whole, row - col, 0, matrix.rows, cols))
  return whole
}
