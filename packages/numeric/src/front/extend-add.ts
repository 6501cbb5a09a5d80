import type { DenseMatrix } from '@cholla/core'
import { block, firstAtLeast } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { type Storage, storedUpdateOf } from '../storage.ts'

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

  for (const { first: corner, matrix } of storedUpdateOf(storage, child)) {
    const col = Math.max(left, corner)
    const row = Math.max(top, col)
    const cols = Math.min(right, corner + matrix.cols) - col
    if (cols <= 0 || row >= bottom) continue
    const source = block(matrix, row - corner, col - corner, bottom - row, cols)
    kernels.extendAdd(source, target, { positions, first, row, col, targetRow, targetCol })
  }
}
