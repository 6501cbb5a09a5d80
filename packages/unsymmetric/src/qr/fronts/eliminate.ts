/**
 * Householder QR of a front, under its staircase. A column whose remainder is within its tolerance is dependent, and gets
 * no row of R (Heath). Each column leaves the front as soon as it is final, and its place then holds a vector of V.
 */
import type { DenseMatrix, Values } from '@cholla/core'
import { block, copyInto, copyNumbers, view, widthOf } from '@cholla/core/internal'
import { addVectorProduct, adjointOf, reflect, sizeAt } from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import { packedStart } from '../analysis/plan.ts'
import { BLOCK_UNIT, blockEntries } from '../analysis/shapes.ts'
import { applyBlock } from './reflections.ts'
import { rankOf, type Shape, type Store, upperOf } from './store.ts'

/** The places in `counters`. */
const UNITS_KEPT = 0
export const HAS_RUN_OUT = 1

export interface Elimination {
  readonly store: Store
  readonly work: Values
  /** For each column, in the order of elimination. */
  readonly tolerances: Float64Array
  readonly counters: Int32Array
}

/** Columns of a front from `first` on, with their rows from `top` on, and the S of each block among them. */
export interface Strip {
  readonly first: number
  readonly top: number
  readonly columns: DenseMatrix
  readonly grams: DenseMatrix
}

/** The rows that the reflections of some columns meet, and their number. */
export interface Extent {
  readonly top: number
  readonly height: number
  readonly count: number
}

export function extentOf({ rowAt, stair }: Store, { at, cols }: Shape, first: number, width: number): Extent {
  const [top, end] = [rowAt[at + first], Math.min(first + width, cols)]
  return { top, height: stair[at + end - 1] - top, count: rowAt[at + end] - top }
}

/** Factors a strip that has all its rows and that the earlier ones have updated. It may end in right-hand sides. */
export function factorStrip(kernels: KernelSet, elimination: Elimination, shape: Shape, strip: Strip): void {
  const { store } = elimination
  const end = Math.min(strip.first + strip.columns.cols, shape.cols)
  for (let start = strip.first; start < end; start += shape.width) {
    const next = Math.min(start + shape.width, end)
    for (let j = start; j < next; j++) factorColumn(kernels, elimination, shape, strip, start, j)
    const { top, height, count } = extentOf(store, shape, start, shape.width)
    const v = block(strip.columns, top, start - strip.first, height, count)
    const s = block(strip.grams, 0, start - strip.first, count, count)
    const done = next - strip.first
    applyBlock(kernels, v, s, block(strip.columns, top, done, height, strip.columns.cols - done), 'adjoint')
    keepBlock(elimination, store.plan.blocksAt[shape.f] + start / shape.width, v, s)
  }
}

/** Applies the reflections of a factored strip to a later one. */
export function updateStrip(kernels: KernelSet, store: Store, shape: Shape, source: Strip, target: Strip): void {
  const end = Math.min(source.first + source.columns.cols, shape.cols)
  for (let start = source.first; start < end; start += shape.width) {
    const { top, height, count } = extentOf(store, shape, start, shape.width)
    const v = block(source.columns, top, start - source.first, height, count)
    const s = block(source.grams, 0, start - source.first, count, count)
    applyBlock(kernels, v, s, block(target.columns, top - target.top, 0, height, target.columns.cols), 'adjoint')
  }
}

/** Brings column j up to date with the block that began at `start`, and adds its reflection to that block. */
function factorColumn(
  kernels: KernelSet,
  elimination: Elimination,
  shape: Shape,
  { first, columns, grams }: Strip,
  start: number,
  j: number,
): void {
  const { stair, rowAt, fronts } = elimination.store
  const { at, f } = shape
  const top = rowAt[at + start]
  const row = rowAt[at + j]
  const bottom = stair[at + j]
  const count = row - top
  const earlier = block(columns, top, start - first, bottom - top, count)
  const s = block(grams, 0, start - first, count, count)
  applyBlock(kernels, earlier, s, block(columns, top, j - first, bottom - top, 1), 'adjoint')

  const x = block(columns, row, j - first, bottom - row, 1)
  const tolerance = j < shape.pivots ? elimination.tolerances[fronts.firstColumn[f] + j] : 0
  const halfSquares = x.rows > 0 ? makeReflection(x) : 0
  const isIndependent = x.rows > 0 && sizeAt(x, 0, 0) > tolerance
  rowAt[at + j + 1] = isIndependent ? row + 1 : row
  moveOut(elimination, shape, j, block(columns, 0, j - first, rowAt[at + j + 1], 1))
  if (!isIndependent) return

  const width = widthOf(x.dtype)
  const v = block(columns, row, start - first + count, x.rows, 1)
  if (v.offset !== x.offset) copyInto(x, v)
  v.data.fill(0, width * (v.offset - count), width * (v.offset + 1))
  v.data[width * v.offset] = 1
  const overlaps = block(grams, 0, start - first + count, count, 1)
  overlaps.data.fill(0, width * overlaps.offset, width * (overlaps.offset + count + 1))
  overlaps.data[width * (overlaps.offset + count)] = halfSquares
  addVectorProduct(kernels, 1, adjointOf(block(earlier, count, 0, x.rows, count)), v, overlaps)
}

/** Leaves the diagonal entry of R and the rest of v in x, and gives vᴴv / 2. */
function makeReflection(x: DenseMatrix): number {
  let halfSquares = 0
  reflect(x, (d) => {
    halfSquares = d
  })
  return halfSquares
}

/** Copies a final column to R, and its rows below those to what the parent will take. */
function moveOut({ store, work }: Elimination, shape: Shape, j: number, { data, offset, rows }: DenseMatrix): void {
  const { f, pivots, at } = shape
  const upper = upperOf(store, shape)
  const width = widthOf(store.dtype)
  if (j < pivots) {
    const before = store.rowAt[at + j]
    const place = rows > before ? before : pivots - 1 - (j - before)
    const to = upper.offset + place * upper.rows
    store.pivotAt[store.fronts.firstColumn[f] + place] = store.fronts.firstColumn[f] + j
    copyNumbers(data, width * offset, upper.data, width * to, width * rows)
    if (rows === before) upper.data.fill(0, width * (to + rows), width * (to + upper.rows))
    return
  }
  const rank = rankOf(store, shape)
  const to = store.plan.workAt[f] + packedStart(j - pivots, store.plan.capacity[f])
  copyNumbers(data, width * offset, upper.data, width * (upper.offset + j * upper.rows), width * rank)
  copyNumbers(data, width * (offset + rank), work, width * to, width * (rows - rank))
}

/** Blocks lie in the order in which they were finished, so that no room is lost between them. */
function keepBlock(
  { store: { kept, plan }, counters }: Elimination,
  index: number,
  v: DenseMatrix,
  s: DenseMatrix,
): void {
  if (!kept || v.cols === 0) return
  const entries = blockEntries(v.rows, v.cols)
  const start = BLOCK_UNIT * Atomics.add(counters, UNITS_KEPT, entries / BLOCK_UNIT)
  if (start + entries > plan.reflectorEntries) Atomics.store(counters, HAS_RUN_OUT, 1)
  else {
    kept.starts[index] = start
    copyInto(v, view(v.dtype, v.rows, v.cols, kept.values, start))
    copyInto(s, view(v.dtype, s.rows, s.cols, kept.values, start + v.rows * v.cols))
  }
}
