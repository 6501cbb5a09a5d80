/** Substitutions with R, front by front. R₁₁ is the triangle of R in its independent columns. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, view, zeros } from '@cholla/core/internal'
import {
  addVectorProduct,
  adjointOf,
  multiplyAlone,
  type Operated,
  plain,
  solveTriangular,
} from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import { gatherRows, scatterRows } from '../rows.ts'
import type { Pass } from './factor.ts'
import { UPPER_FORMS } from './reflections.ts'
import { rankOf, type Shape, shapeOf, upperOf } from './store.ts'

/** A front's rows of R. */
interface UpperBlock {
  readonly firstRow: number
  readonly triangle: DenseMatrix
  readonly rest: DenseMatrix
  /** The columns of A that these two stand for. */
  readonly columns: Int32Array
}

/** Visits the fronts that have rows of R, upwards or downwards. Each block lasts until the next. */
export function forEachBlock(pass: Pass, isUpwards: boolean, visit: (upper: UpperBlock) => void): void {
  const { store, independent, analysis } = pass
  const columns = new Int32Array(analysis.order.length)
  let passed = 0
  for (let step = 0; step < store.fronts.count; step++) {
    const shape = shapeOf(store, isUpwards ? step : store.fronts.count - 1 - step)
    const [rank, upper] = [rankOf(store, shape), upperOf(store, shape)]
    if (rank === 0) continue
    listColumns(pass, shape, columns)
    const firstRow = isUpwards ? passed : independent.length - passed - rank
    passed += rank
    const [triangle, rest] = [block(upper, 0, 0, rank, rank), block(upper, 0, rank, rank, shape.cols - rank)]
    visit({ firstRow, triangle, rest, columns })
  }
}

function listColumns({ store, analysis: { order } }: Pass, { f, pivots, cols }: Shape, columns: Int32Array): void {
  const { firstColumn, boundaryPtr, boundary } = store.fronts
  for (let j = 0; j < pivots; j++) columns[j] = order[store.pivotAt[firstColumn[f] + j]]
  for (let j = pivots; j < cols; j++) columns[j] = order[boundary[boundaryPtr[f] + j - pivots]]
}

/** Solves R X = C for the independent rows of X, given its dependent ones. */
export function substituteBack(pass: Pass, c: DenseMatrix, x: DenseMatrix): void {
  const room = roomFor(pass, x)
  forEachBlock(pass, false, ({ firstRow, triangle, rest, columns }) => {
    const [head, tail] = partsIn(room, rest)
    copyInto(block(c, firstRow, 0, head.rows, c.cols), head)
    gatherRows(x, columns, head.rows, tail)
    subtractProduct(pass.execution.kernels, plain(rest), tail, head)
    solveTriangular(pass.execution, triangle, head, UPPER_FORMS.none)
    scatterRows(x, columns, 0, head)
  })
}

/** R₁₁⁻ᴴ times the independent rows of B. It overwrites B. */
export function substituteForward(pass: Pass, b: DenseMatrix): DenseMatrix {
  const [room, c] = [roomFor(pass, b), zeros(b.dtype, pass.independent.length, b.cols)]
  forEachBlock(pass, true, ({ firstRow, triangle, rest, columns }) => {
    const [head, tail] = partsIn(room, rest)
    gatherRows(b, columns, 0, head)
    gatherRows(b, columns, head.rows, tail)
    solveTriangular(pass.execution, triangle, head, UPPER_FORMS.adjoint)
    subtractProduct(pass.execution.kernels, adjointOf(rest), head, tail)
    scatterRows(b, columns, head.rows, tail)
    copyInto(head, block(c, firstRow, 0, head.rows, c.cols))
  })
  return c
}

function roomFor({ store }: Pass, x: DenseMatrix): DenseMatrix {
  let widest = 0
  for (let f = 0; f < store.fronts.count; f++) widest = Math.max(widest, shapeOf(store, f).cols)
  return zeros(x.dtype, widest, x.cols)
}

/** Compact matrices for the unknowns of a front's triangle, and of the rest of its columns. */
function partsIn({ dtype, cols, data }: DenseMatrix, rest: DenseMatrix): [head: DenseMatrix, tail: DenseMatrix] {
  return [view(dtype, rest.rows, cols, data), view(dtype, rest.cols, cols, data, rest.rows * cols)]
}

function subtractProduct(kernels: KernelSet, a: Operated, x: DenseMatrix, y: DenseMatrix): void {
  if (x.cols === 1) addVectorProduct(kernels, -1, a, x, y)
  else multiplyAlone(kernels, { alpha: -1, a, b: plain(x), beta: 1, c: y })
}
