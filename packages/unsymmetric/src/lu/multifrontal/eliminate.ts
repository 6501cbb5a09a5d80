/** The blocked steps of a front. They call the kernels directly, and so leave the scratch to the waiting updates. */
import type { DenseMatrix } from '@cholla/core'
import { block, widthOf } from '@cholla/core/internal'
import type { KernelSet, ProductForm, TriangularForm } from '@cholla/kernels'
import { PLAIN } from '@cholla/kernels/internal'
import { exchange } from '../columns.ts'
import type { Front } from './front.ts'
import { pivotColumns } from './pivot.ts'

/** Up to this width plain loops beat the calls of the kernels. */
const LOOP_WIDTH = 8

const TILE = 256

const BY_TRANSPOSE: ProductForm = { a: 'none', b: 'transpose' }
const FROM_LEFT: TriangularForm = { side: 'left', triangle: 'lower', operation: 'none', unit: true }
const FROM_RIGHT: TriangularForm = { side: 'right', triangle: 'lower', operation: 'transpose', unit: true }

/** Pivots, or columns, `first` to `end` − 1. */
export interface Range {
  readonly first: number
  readonly end: number
}

/**
 * Pivots in `columns` by halving them. The front has `done` pivots, and the columns between have failed so far and get
 * another try. Gives the pivots that it then has.
 */
export function eliminate(
  kernels: KernelSet,
  front: Front,
  done: number,
  { first, end }: Range,
  threshold: number,
): number {
  if (end - first <= LOOP_WIDTH) return pivotColumns(front, done, end, threshold)
  const middle = first + LOOP_WIDTH * Math.ceil((end - first) / (2 * LOOP_WIDTH))
  const left = { first: done, end: eliminate(kernels, front, done, { first, end: middle }, threshold) }
  updateColumns(kernels, front, left, { first: middle, end })
  const right = { first: left.end, end: eliminate(kernels, front, left.end, { first: middle, end }, threshold) }
  exchangeRows(front, right, left)
  return right.end
}

/** Makes the exchanges of `pivots` in some candidate columns. */
export function exchangeRows({ panel, lists, swapsAt }: Front, pivots: Range, { first, end }: Range): void {
  const top = panel.offset + first * panel.ld
  for (let k = pivots.first; k < pivots.end; k++) {
    if (lists[swapsAt + k] !== k) exchange(panel, top + k, top + lists[swapsAt + k], panel.ld, end - first)
  }
}

/** U₁₂ = L₁₁⁻¹ A₁₂ and A₂₂ −= L₂₁ U₁₂, in some candidate columns. */
export function updateColumns(kernels: KernelSet, front: Front, pivots: Range, columns: Range): void {
  const { panel } = front
  exchangeRows(front, pivots, columns)
  for (let k = pivots.first; k < pivots.end; k += TILE) {
    const depth = Math.min(TILE, pivots.end - k)
    const below = panel.rows - k - depth
    for (let j = columns.first; j < columns.end; j += TILE) {
      const u = block(panel, k, j, depth, Math.min(TILE, columns.end - j))
      kernels.trsm(block(panel, k, k, depth, depth), u, FROM_LEFT)
      subtractProduct(
        kernels,
        block(panel, k + depth, k, below, depth),
        u,
        1,
        block(panel, k + depth, j, below, u.cols),
        PLAIN,
      )
    }
  }
}

/** The same in the candidate rows of some columns of the boundary, which are held transposed. */
export function updateBeyond(
  kernels: KernelSet,
  { panel, beyond, lists, swapsAt }: Front,
  pivots: Range,
  columns: Range,
): void {
  const top = beyond.offset + columns.first
  for (let k = pivots.first; k < pivots.end; k++) {
    const other = lists[swapsAt + k]
    if (other !== k) exchange(beyond, top + k * beyond.ld, top + other * beyond.ld, 1, columns.end - columns.first)
  }
  for (let k = pivots.first; k < pivots.end; k += TILE) {
    const depth = Math.min(TILE, pivots.end - k)
    const later = panel.cols - k - depth
    for (let j = columns.first; j < columns.end; j += TILE) {
      const u = block(beyond, j, k, Math.min(TILE, columns.end - j), depth)
      if (depth > 1) kernels.trsm(block(panel, k, k, depth, depth), u, FROM_RIGHT)
      subtractProduct(
        kernels,
        u,
        block(panel, k + depth, k, later, depth),
        1,
        block(beyond, j, k + depth, u.rows, later),
        BY_TRANSPOSE,
      )
    }
  }
}

/** Some columns of the update matrix become −L₂₁ U₁₂, over the first `count` pivots. */
export function startUpdate(
  kernels: KernelSet,
  { panel, beyond }: Front,
  count: number,
  update: DenseMatrix,
  { first, end }: Range,
): void {
  const width = widthOf(update.dtype)
  const target = block(update, 0, first, update.rows, end - first)
  if (count === 0) update.data.fill(0, width * target.offset, width * (target.offset + target.rows * target.cols))
  for (let k = 0; k < count; k += TILE) {
    const depth = Math.min(TILE, count - k)
    const [l, u] = [block(panel, panel.cols, k, update.rows, depth), block(beyond, first, k, end - first, depth)]
    subtractProduct(kernels, l, u, k === 0 ? 0 : 1, target, BY_TRANSPOSE)
  }
}

/** C = β C − A op(B), where A is at most a tile wide. */
function subtractProduct(
  kernels: KernelSet,
  a: DenseMatrix,
  b: DenseMatrix,
  beta: number,
  c: DenseMatrix,
  form: ProductForm,
): void {
  for (let j = 0; j < c.cols; j += TILE) {
    const cols = Math.min(TILE, c.cols - j)
    const right = form === PLAIN ? block(b, 0, j, a.cols, cols) : block(b, j, 0, cols, a.cols)
    for (let i = 0; i < c.rows; i += TILE) {
      const rows = Math.min(TILE, c.rows - i)
      kernels.gemm(-1, block(a, i, 0, rows, a.cols), right, beta, block(c, i, j, rows, cols), form)
    }
  }
}
