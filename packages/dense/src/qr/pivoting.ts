/**
 * Householder QR that takes the longest remaining column at every step, blocked as by Quintana-Ortí, Sun and Bischof:
 * within a panel, the update A −= V Fᴴ of the other columns is put off, except in the pivot row.
 */

import type { DenseMatrix } from '@cholla/core'
import { block, identityPermutation, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import type { Execution } from '../execution.ts'
import { multiplyAdd } from '../level3/level3.ts'
import { adjointOf, plain } from '../level3/operand.ts'
import { addVectorProduct, columnFrom, sizeAt } from '../matrix/columns.ts'
import { columnNorm, reflect } from './reflector.ts'

/** Every step works on all the earlier columns of its panel, so wider panels gain nothing. */
const PANEL_WIDTH = 32

interface Pivoting {
  readonly execution: Execution
  readonly a: DenseMatrix
  /** A row for each column of `a`, and a column for each step of the panel. */
  readonly f: DenseMatrix
  readonly order: Int32Array
  /** The norms of the columns below the rows that are done, and their values when they were last summed in full. */
  readonly norms: Float64Array
  readonly summedNorms: Float64Array
}

/** Overwrites `a` with R and the vectors of Q, where A(:, p) = Q R, and gives p. */
export function factorWithPivoting(execution: Execution, a: DenseMatrix): Int32Array {
  const count = Math.min(a.rows, a.cols)
  const norms = new Float64Array(a.cols).map((_, j) => columnNorm(columnFrom(a, 0, j)))
  const f = zeros(a.dtype, a.cols, Math.min(PANEL_WIDTH, count))
  const state: Pivoting = { execution, a, f, order: identityPermutation(a.cols), norms, summedNorms: norms.slice() }
  for (let first = 0; first < count; ) first = factorPanel(state, first, Math.min(first + PANEL_WIDTH, count))
  return state.order
}

/** Stops before `limit` if a norm must be summed anew. Gives the step that comes next. */
function factorPanel(state: Pivoting, first: number, limit: number): number {
  const { a, f, norms, summedNorms } = state
  let stale: number[] = []
  let end = first
  f.data.fill(0)
  for (; end < limit && stale.length === 0; end++) {
    bringLongestForward(state, end)
    subtractPending(state, first, end, block(a, end, end, a.rows - end, 1), end, end)
    reflectColumn(state, first, end)
    stale = shortenNorms(state, end)
  }
  subtractPending(state, first, end, block(a, end, end, a.rows - end, a.cols - end), end, end)
  for (const j of stale) summedNorms[j] = norms[j] = columnNorm(columnFrom(a, end, j))
  return end
}

/** Makes the updates of steps `first` to `end` − 1 in the block `c` of A, whose corner is (row, col). */
function subtractPending(state: Pivoting, first: number, end: number, c: DenseMatrix, row: number, col: number): void {
  const v = block(state.a, row, first, c.rows, end - first)
  const f = block(state.f, col, 0, c.cols, end - first)
  if (end > first) multiplyAdd(state.execution, { alpha: -1, a: plain(v), b: adjointOf(f), beta: 1, c })
}

function bringLongestForward({ a, f, order, norms, summedNorms }: Pivoting, j: number): void {
  let longest = j
  for (let k = j + 1; k < a.cols; k++) if (norms[k] > norms[longest]) longest = k
  if (longest === j) return
  const width = widthOf(a.dtype)
  for (const list of [order, norms, summedNorms]) exchange(list, j, longest, 1)
  exchange(a.data, width * (a.offset + j * a.ld), width * (a.offset + longest * a.ld), width * a.rows)
  for (let k = 0; k < f.cols; k++) exchange(f.data, width * (j + k * f.ld), width * (longest + k * f.ld), width)
}

function exchange(list: Record<number, number>, here: number, there: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const held = list[here + k]
    list[here + k] = list[there + k]
    list[there + k] = held
  }
}

/** Finds reflection j, gives F its column (A − V Fᴴ)ᴴ v / d, and brings row j up to date. */
function reflectColumn(state: Pivoting, first: number, j: number): void {
  const { execution, a, f } = state
  const [done, rows, cols] = [j - first, a.rows - j, a.cols - j - 1]
  const v = columnFrom(a, j, j)
  reflect(v, (d) => {
    const [next, overlaps] = [columnFrom(f, j + 1, done), zeros(a.dtype, done, 1)]
    addVectorProduct(execution.kernels, 1 / d, adjointOf(block(a, j, j + 1, rows, cols)), v, next)
    addVectorProduct(execution.kernels, 1 / d, adjointOf(block(a, j, first, rows, done)), v, overlaps)
    addVectorProduct(execution.kernels, -1, plain(block(f, j + 1, 0, cols, done)), overlaps, next)
    subtractPending(state, first, j + 1, block(a, j, j + 1, 1, cols), j, j + 1)
  })
}

/** Takes row j out of the norms. Gives the columns where that cancels too much, by the test of Drmač and Bujanović. */
function shortenNorms({ a, norms, summedNorms }: Pivoting, j: number): number[] {
  const limit = Math.sqrt(unitRoundoff(a.dtype))
  const stale: number[] = []
  for (let k = j + 1; k < a.cols; k++) {
    if (norms[k] === 0) continue
    norms[k] *= Math.sqrt(Math.max(0, 1 - (sizeAt(a, j, k) / norms[k]) ** 2))
    if ((norms[k] / summedNorms[k]) ** 2 <= limit) stale.push(k)
  }
  return stale
}
