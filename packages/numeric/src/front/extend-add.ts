import type { DenseMatrix } from '@cholla/core'
import { block, firstAtLeast } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { fetchedUpdate, type Storage, storedUpdateOf } from './storage.ts'

/** Adds what falls on `target`, the block of a front at (targetRow, targetCol), of a child's stored update matrix. */
export function addStoredUpdate(
  kernels: KernelSet,
  storage: Storage,
  child: number,
  target: DenseMatrix,
  targetRow: number,
  targetCol: number,
): void {
  const { boundaryPtr, positionInParent: positions } = storage.fronts
  const first = boundaryPtr[child]
  const rowsBefore = (position: number): number =>
    firstAtLeast(positions, first, boundaryPtr[child + 1], position) - first
  const [top, bottom] = [rowsBefore(targetRow), rowsBefore(targetRow + target.rows)]
  const [left, right] = [rowsBefore(targetCol), rowsBefore(targetCol + target.cols)]
  if (top === bottom || left === right) return

  for (const piece of storedUpdateOf(storage, child, { top, bottom, left, right })) {
    const { matrix } = piece
    const col = Math.max(left, piece.col)
    const row = Math.max(top, piece.row, col)
    const rows = Math.min(bottom, piece.row + matrix.rows) - row
    const cols = Math.min(right, piece.col + matrix.cols) - col
    if (rows <= 0) continue
    const source = fetchedUpdate(storage, child, block(matrix, row - piece.row, col - piece.col, rows, cols))
    kernels.extendAdd(source, target, { positions, first, row, col, targetRow, targetCol })
  }
}
