/** Threshold partial pivoting by one thread, on a panel of any size. Each pivot is tested against its whole column. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import { block, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE, type PivotRule } from '@cholla/kernels'
import { exchangeRows, exchangeSymmetric } from '@cholla/kernels/internal'
import type { Front } from './front.ts'
import type { Strategy } from './strategy.ts'
import { subtractEliminated } from './update.ts'

/** One thread works on one panel at a time. */
export const SWAPS: Int32Array = new Int32Array(LEAF_SIZE)

/** Eliminates what it can of the columns from `done` on, and all of them at a root. Gives the new count. */
export function eliminate(kernels: KernelSet, strategy: Strategy, front: Front, done: number, isRoot: boolean): number {
  let { rule } = strategy
  let count = sweep(kernels, rule, front, done)
  if (count < front.panel.cols && strategy.lastResort) return sweep(kernels, strategy.lastResort, front, count)
  // The largest entry of a root always gives a pivot, unless it is barely above the tolerance or not finite.
  while (isRoot && count < front.panel.cols) {
    rule = { ...rule, tolerance: Math.max(4 * rule.tolerance, Number.MIN_VALUE) }
    if (rule.tolerance === Infinity) throw overflowed()
    count = sweep(kernels, rule, front, count)
  }
  return count
}

export function overflowed(): ChollaError {
  return new ChollaError('NON_FINITE', 'The factorization overflows. Scale the matrix, or raise the threshold')
}

/** Offers the candidates to the kernel, as many at a time as it takes, until a round with partners eliminates none. */
function sweep(kernels: KernelSet, rule: PivotRule, front: Front, start: number): number {
  const { rows, cols } = front.panel
  let done = start
  for (let round = 0; done < cols; round++) {
    const before = done
    const capacity = Math.max(2, Math.min(LEAF_SIZE, Math.floor(LEAF_SIZE ** 2 / (rows - done))))
    if (cols - done <= capacity) return done + eliminateBlock(kernels, rule, front, done, cols - done)
    const waiting = Array.from(front.ids.subarray(done)).reverse()
    while (waiting.length > 0) {
      const width = gatherBlock(front, rule, done, capacity, waiting, round > 0)
      done += eliminateBlock(kernels, rule, front, done, width)
    }
    if (round > 0 && done === before) break
  }
  return done
}

/** Moves waiting candidates to the columns from `done` on, each with its best partner if asked. Gives their number. */
function gatherBlock(
  front: Front,
  rule: PivotRule,
  done: number,
  capacity: number,
  waiting: number[],
  inPairs: boolean,
): number {
  let end = done
  const bring = (column: number): void => {
    if (column >= end) exchange(front, end++, column, rule.hermitian)
  }
  while (waiting.length > 0 && end - done + 2 <= capacity) {
    const id = waiting.pop() as number
    const column = front.ids.indexOf(id, done)
    if (column < 0) continue
    bring(column)
    if (inPairs) bring(largestCandidate(front.panel, done, Math.min(column, end - 1)))
  }
  return end - done
}

/** The candidate, j itself included, with the largest entry in column j. */
function largestCandidate({ dtype, cols, data, offset, ld }: DenseMatrix, done: number, j: number): number {
  const width = widthOf(dtype)
  let [best, most] = [j, 0]
  for (let i = done; i < cols; i++) {
    const at = width * (offset + (i >= j ? i + j * ld : j + i * ld))
    const size = Math.max(Math.abs(data[at]), Math.abs(data[at + width - 1]))
    if (size > most) [best, most] = [i, size]
  }
  return best
}

function eliminateBlock(kernels: KernelSet, rule: PivotRule, front: Front, done: number, width: number): number {
  const { panel, pivots, ids } = front
  const { rows, cols } = panel
  const count = kernels.pivotPanel(
    block(panel, done, done, rows - done, width),
    block(pivots, 0, done, 3, width),
    SWAPS,
    rule,
  )
  for (let j = 0; j < count; j++) {
    if (SWAPS[j] === j) continue
    exchangeRows(panel, done + j, done + SWAPS[j], done)
    exchangeIds(ids, done + j, done + SWAPS[j])
  }
  const end = done + width
  if (count > 0 && end < cols) {
    const eliminated = {
      l: block(panel, 0, done, rows, count),
      d: block(pivots, 0, done, 3, count),
      hermitian: rule.hermitian,
    }
    subtractEliminated(kernels, eliminated, 1, block(panel, end, end, rows - end, cols - end), end, end)
  }
  return count
}

function exchangeIds(ids: Int32Array, i: number, j: number): void {
  const id = ids[i]
  ids[i] = ids[j]
  ids[j] = id
}

/** Exchanges candidates i ≤ j. */
export function exchange({ panel, ids }: Front, i: number, j: number, hermitian: boolean): void {
  exchangeSymmetric(panel, i, j, hermitian)
  exchangeIds(ids, i, j)
}
