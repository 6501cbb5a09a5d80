/** The columns of L in one front, applied to a dense copy of its rows. */
import type { DenseMatrix } from '@cholla/core'
import { allocate, block, view } from '@cholla/core/internal'
import { type Execution, multiplyAdd, multiplyTriangular, plain, solveTriangular } from '@cholla/dense/internal'
import { rowCount } from '@cholla/symbolic/internal'
import { moveRows } from '../solve/rows.ts'
import { blockColumnsOf, listRows, type Panels, type Piece } from '../storage/panels.ts'

export interface Action {
  readonly inverse: boolean
  readonly adjoint: boolean
}

/** Whether an action goes from the leaves to the root (1), or back (−1). */
function directionOf({ inverse, adjoint }: Action): 1 | -1 {
  return inverse === adjoint ? -1 : 1
}

export function applyFront(execution: Execution, panels: Panels, f: number, x: DenseMatrix, action: Action): void {
  const { inverse, adjoint } = action
  const rowsOf = ({ row, matrix }: Piece): DenseMatrix => block(x, row, 0, matrix.rows, x.cols)
  const [alpha, operation] = [inverse ? -1 : 1, adjoint ? 'adjoint' : 'none'] as const
  const direction = directionOf(action)
  for (const [diagonal, ...below] of blockColumnsOf(panels, f, direction)) {
    const x1 = rowsOf(diagonal)
    if (direction > 0) applyDiagonal(execution, diagonal.matrix, x1, action)
    for (const piece of below) {
      const [b, c] = adjoint ? [rowsOf(piece), x1] : [x1, rowsOf(piece)]
      if (x.cols === 1) execution.kernels.gemv(alpha, piece.matrix, b, c, operation)
      else multiplyAdd(execution, { alpha, a: { matrix: piece.matrix, operation }, b: plain(b), beta: 1, c })
    }
    if (direction < 0) applyDiagonal(execution, diagonal.matrix, x1, action)
  }
}

function applyDiagonal(execution: Execution, l11: DenseMatrix, x1: DenseMatrix, { inverse, adjoint }: Action): void {
  const form = { side: 'left', triangle: 'lower', operation: adjoint ? 'adjoint' : 'none', unit: false } as const
  if (!inverse) multiplyTriangular(execution, l11, x1, form)
  else if (x1.cols > 1) solveTriangular(execution, l11, x1, form)
  else if (adjoint) execution.kernels.backwardSolve(l11, x1)
  else execution.kernels.forwardSolve(l11, x1)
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
