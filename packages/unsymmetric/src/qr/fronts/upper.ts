/** R as a sparse matrix. */
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
import { checkIndexable } from '@cholla/ordering/internal'
import { allocateIndices, csc } from '@cholla/sparse/internal'
import { extentOf } from './eliminate.ts'
import type { Pass } from './factor.ts'
import { rankOf, shapeOf } from './store.ts'
import { forEachBlock } from './substitute.ts'

/** The entries stored for R, and for the reflections if they are kept. */
export function entriesOf({ store }: Pass): { upper: number; reflectors: number } {
  let [upper, reflectors] = [0, 0]
  for (let f = 0; f < store.fronts.count; f++) {
    const shape = shapeOf(store, f)
    const rank = rankOf(store, shape)
    upper += rank * (shape.cols - (rank - 1) / 2)
    for (let start = 0; store.kept && start < shape.cols; start += shape.width) {
      const { height, count } = extentOf(store, shape, start, shape.width)
      reflectors += count * (height + count)
    }
  }
  return { upper, reflectors }
}

/** Rᵀ without its zeros. It has the columns of A as its rows, unsorted. */
export function transposedUpper(pass: Pass): SparseMatrix {
  const { dtype } = pass.store
  const width = widthOf(dtype)
  const { upper: room } = entriesOf(pass)
  checkIndexable('R', room)
  const colPtr = allocateIndices(pass.independent.length + 1)
  const [rowIndex, values] = [allocateIndices(room), allocate(dtype, room)]
  let count = 0
  const append = ({ data, offset, ld }: DenseMatrix, i: number, j: number, column: number): void => {
    const at = width * (offset + i + j * ld)
    if (data[at] === 0 && data[at + width - 1] === 0) return
    for (let part = 0; part < width; part++) values[width * count + part] = data[at + part]
    rowIndex[count++] = column
  }
  forEachBlock(pass, true, ({ firstRow, triangle, rest, columns }) => {
    for (let i = 0; i < triangle.rows; i++) {
      for (let j = i; j < triangle.cols; j++) append(triangle, i, j, columns[j])
      for (let j = 0; j < rest.cols; j++) append(rest, i, j, columns[triangle.cols + j])
      colPtr[firstRow + i + 1] = count
    }
  })
  const shape = { rows: pass.analysis.order.length, cols: pass.independent.length }
  return csc(dtype, { ...shape, colPtr, rowIndex: rowIndex.slice(0, count) }, values.slice(0, width * count), 'general')
}
