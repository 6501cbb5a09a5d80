/**
 * The first column whose pivot failed, in a cell that threads share. Tasks on earlier columns still run and later ones
 * are skipped, so the column that is reported does not depend on timing.
 */
import { sharedArray } from '@cholla/scheduler/internal'

const NONE = 2 ** 31 - 1

export type FailureCell = Int32Array

export function newFailureCell(threads: number): FailureCell {
  return (threads > 1 ? sharedArray(Int32Array, 1) : new Int32Array(1)).fill(NONE)
}

export function recordFailure(cell: FailureCell, column: number): void {
  for (let seen = Atomics.load(cell, 0); column < seen; ) {
    const found = Atomics.compareExchange(cell, 0, seen, column)
    if (found === seen) return
    seen = found
  }
}

export function hasFailedBefore(cell: FailureCell, column: number): boolean {
  return Atomics.load(cell, 0) < column
}

/** The column, or −1. */
export function firstFailure(cell: FailureCell): number {
  return cell[0] === NONE ? -1 : cell[0]
}
