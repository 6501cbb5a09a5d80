/** Blocked Cholesky with complete pivoting: algorithm 5.1 of Lucas, with the check of his section 7. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import { isComplex, modulus, unitRoundoff, widthOf } from '@cholla/core/internal'
import type { Execution } from '../execution.ts'
import { addGram } from '../level3/level3.ts'
import { PANEL_WIDTH, Panel } from './panel.ts'

/** A rank limit of up to n over this makes a single panel. Above it the level 3 updates are faster, and O(n·rank²) too. */
const LOW_RANK_DIVISOR = 4

/** Rounding leaves about n ε times the largest entry in a Schur complement that should vanish. This is the margin. */
export const ROUNDING_MARGIN = 16

export interface StoppingRule {
  /** Stops when no remaining diagonal entry is above this, relative to the largest of A. By default n ε (Lucas's rule). */
  zeroTolerance?: number
  /**
   * Stops at this rank, for a low-rank approximation. Once A is read, the work is O(n·maxRank²). The remainder
   * A − L Lᴴ is then never formed, so only its diagonal is searched for signs that A is indefinite.
   */
  maxRank?: number
}

export interface Elimination {
  readonly rank: number
  readonly permutation: Int32Array
  /** The tolerance that applied. */
  readonly tolerance: number
  readonly threads: number
}

/** Overwrites the first `rank` columns of the lower triangle of the compact `a` with L, and spoils the others. */
export function eliminateSemidefinite(
  execution: Execution,
  a: DenseMatrix,
  rule: StoppingRule,
  onProgress?: (fraction: number) => void,
): Elimination {
  const n = a.rows
  const maxRank = Math.min(n, rule.maxRank ?? n)
  const panel = new Panel(execution.kernels, a, maxRank * LOW_RANK_DIVISOR <= n ? maxRank : PANEL_WIDTH, -1)
  const largest = n === 0 ? 0 : Math.max(0, remainingAt(panel, largestRemaining(panel)))
  const rounding = n * unitRoundoff(a.dtype) * largest
  const tolerance = rule.zeroTolerance === undefined ? rounding : rule.zeroTolerance * largest
  let threads = 1
  const subtractPanel = (): void => {
    const form = { triangle: 'lower', transposed: false } as const
    threads = Math.max(threads, addGram(execution, -1, panel.below(), panel.trailing(), form))
    panel.close()
  }

  while (panel.next < maxRank) {
    const pivot = largestRemaining(panel)
    if (!(remainingAt(panel, pivot) > tolerance)) break
    if (panel.done === panel.w.cols) {
      subtractPanel()
      onProgress?.(1 - (1 - panel.next / n) ** 3)
    }
    panel.interchange(panel.next, pivot, 0)
    panel.load(panel.next, panel.done)
    eliminateColumn(panel)
  }

  checkRemainingDiagonal(panel, ROUNDING_MARGIN * rounding)
  if (maxRank === n && panel.next < n) {
    subtractPanel()
    checkRemainder(panel, tolerance + ROUNDING_MARGIN * rounding)
  }
  panel.finish()
  onProgress?.(1)
  return { rank: panel.next, permutation: panel.permutation, tolerance, threads }
}

function remainingAt({ a, diagonal }: Panel, i: number): number {
  return diagonal[widthOf(a.dtype) * i]
}

function largestRemaining({ a, diagonal, next }: Panel): number {
  const width = widthOf(a.dtype)
  let best = width * next
  let largest = diagonal[best]
  for (let at = best + width; at < diagonal.length; at += width) {
    if (diagonal[at] > largest) {
      largest = diagonal[at]
      best = at
    }
  }
  return best / width
}

/** Divides the loaded column by the root of its pivot, and takes its squares off the diagonal. */
function eliminateColumn(panel: Panel): void {
  const { diagonal, next: k } = panel
  const { dtype, rows: n, data: l } = panel.a
  const w = panel.w.data
  const width = widthOf(dtype)
  const inL = width * k * n
  const inW = width * panel.done * n
  const realParts = -width
  l[inL + width * k] = Math.sqrt(diagonal[width * k])
  if (width === 2) l[inL + 2 * k + 1] = 0
  const scale = 1 / l[inL + width * k]
  for (let at = width * (k + 1), end = width * n; at < end; at++) {
    const entry = w[inW + at] * scale
    w[inW + at] = entry
    l[inL + at] = entry
    diagonal[at & realParts] -= entry * entry
  }
  panel.next++
}

function checkRemainingDiagonal(panel: Panel, rounding: number): void {
  for (let i = panel.next; i < panel.a.rows; i++) {
    if (!(remainingAt(panel, i) >= -rounding)) throw indefinite(panel, i, 'a negative diagonal entry')
  }
}

/** No entry of a semidefinite matrix is larger than the largest on its diagonal. */
function checkRemainder(panel: Panel, limit: number): void {
  const { dtype, rows: n, data } = panel.a
  const complex = isComplex(dtype)
  for (let j = panel.next; j < n; j++) {
    for (let at = j + 1 + j * n, end = n + j * n; at < end; at++) {
      const size = complex ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at])
      if (!(size <= limit)) throw indefinite(panel, j, 'an entry that outweighs the diagonal')
    }
  }
}

function indefinite({ next, permutation }: Panel, row: number, evidence: string): ChollaError {
  const index = permutation[row]
  const message =
    `The matrix is not positive semidefinite: after ${next} pivots, row ${index} (counting from 0) has ${evidence}. ` +
    'Factor it with ldl, or add a multiple of the identity'
  return new ChollaError('NOT_POSITIVE_DEFINITE', message, { index })
}
