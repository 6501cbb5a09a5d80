/** The columns of L in one front, applied to a dense copy of its rows. */
import type { DenseMatrix } from '@cholla/core'
import { allocate, block, view, widthOf } from '@cholla/core/internal'
import {
  adjointOf,
  type Execution,
  multiplyAdd,
  multiplyTriangular,
  plain,
  solveTriangular,
} from '@cholla/dense/internal'
import { rowCount } from '@cholla/symbolic/internal'
import { blockColumnsOf, listRows, type Panels, type Piece } from '../storage.ts'

export interface Action {
  readonly inverse: boolean
  readonly adjoint: boolean
}

/** Whether an action goes from the leaves to the root (1), or back (−1). */
export function directionOf({ inverse, adjoint }: Action): 1 | -1 {
  return inverse === adjoint ? -1 : 1
}

export function applyFront(execution: Execution, panels: Panels, f: number, x: DenseMatrix, action: Action): void {
  const { inverse, adjoint } = action
  const rowsOf = ({ row, matrix }: Piece): DenseMatrix => block(x, row, 0, matrix.rows, x.cols)
  const form = { side: 'left', triangle: 'lower', operation: adjoint ? 'adjoint' : 'none', unit: false } as const
  const direction = directionOf(action)
  for (const [diagonal, ...below] of blockColumnsOf(panels, f, direction)) {
    const x1 = rowsOf(diagonal)
    const applyDiagonal = (): number =>
      (inverse ? solveTriangular : multiplyTriangular)(execution, diagonal.matrix, x1, form)
    if (direction > 0) applyDiagonal()
    for (const piece of below) {
      const [a, b, c] = adjoint
        ? [adjointOf(piece.matrix), rowsOf(piece), x1]
        : [plain(piece.matrix), x1, rowsOf(piece)]
      multiplyAdd(execution, { alpha: inverse ? -1 : 1, a, b: plain(b), beta: 1, c })
    }
    if (direction < 0) applyDiagonal()
  }
}

/** Row i of `local` becomes row `rows[i]` of `whole`, or the reverse. */
export function moveRows(local: DenseMatrix, direction: 'from' | 'to', whole: DenseMatrix, rows: Int32Array): void {
  const width = widthOf(local.dtype)
  for (let j = 0; j < local.cols; j++) {
    for (let i = 0, here = width * (local.offset + j * local.ld); i < local.rows; i++) {
      const there = width * (whole.offset + rows[i] + j * whole.ld)
      for (let part = 0; part < width; part++, here++) {
        if (direction === 'from') local.data[here] = whole.data[there + part]
        else whole.data[there + part] = local.data[here]
      }
    }
  }
}

/** Applies the fronts of `reach`, which ascend, to `x`, whose row `slot[k]` belongs to pivot k. */
export function applyFronts(
  execution: Execution,
  panels: Panels,
  { reach, slot }: { reach: Int32Array; slot: Int32Array },
  x: DenseMatrix,
  action: Action,
): void {
  const { dtype, fronts } = panels
  const rows = new Int32Array(reach.reduce((most, f) => Math.max(most, rowCount(fronts, f)), 0))
  const room = allocate(dtype, rows.length * x.cols)
  for (const f of directionOf(action) > 0 ? reach : reach.slice().reverse()) {
    const local = view(dtype, rowCount(fronts, f), x.cols, room)
    listRows(fronts, f, rows)
    for (let i = 0; i < local.rows; i++) rows[i] = slot[rows[i]]
    moveRows(local, 'from', x, rows)
    applyFront(execution, panels, f, local, action)
    moveRows(local, 'to', x, rows)
  }
}
