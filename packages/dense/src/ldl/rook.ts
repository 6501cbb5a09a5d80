/**
 * The bounded Bunch-Kaufman (rook) search of Ashcraft, Grimes and Lewis, which keeps every entry of L below 2.79.
 * As in their fast Bunch-Parlett method it starts at the largest diagonal entry, and so seldom needs a second column.
 */
import type { Complex, Values } from '@cholla/core'
import { modulus, widthOf } from '@cholla/core/internal'
import type { Panel } from '../pivoted/panel.ts'
import { doublePivot, type PivotBlock, singlePivot } from './pivot-block.ts'

/** Bunch and Parlett's threshold, at which one 2 × 2 step and two 1 × 1 steps allow the same growth. */
const ALPHA = (1 + Math.sqrt(17)) / 8

interface Candidate {
  readonly index: number
  /** The modulus of its diagonal entry. */
  readonly diagonal: number
  /** The row and the modulus of its largest other entry. */
  readonly rival: number
  readonly rivalSize: number
}

/** Finds the next pivot, moves it to its place and leaves its columns in the first free ones of the panel. */
export function choosePivot(panel: Panel, tolerance: number): PivotBlock {
  const { next, done, diagonal } = panel
  const width = widthOf(panel.a.dtype)
  panel.interchange(next, largestEntry(diagonal, width, next, panel.a.rows), 0)
  let current = examine(panel, next, done)
  if (current.diagonal <= tolerance && current.rivalSize <= tolerance) return singlePivot({ re: 0, im: 0 })
  while (!isStable(current)) {
    const rival = examine(panel, current.rival, done + 1)
    if (!isStable(rival) && (rival.rival === current.index || rival.rivalSize <= current.rivalSize)) {
      return takeBoth(panel, current.index, rival.index)
    }
    const column = width * panel.w.ld
    panel.w.data.copyWithin(done * column, (done + 1) * column, (done + 2) * column)
    current = rival
  }
  panel.interchange(next, current.index, 1)
  return singlePivot(loadedEntry(panel, next, done))
}

/** A NaN passes, so that the search ends and the overflow behind it is reported. */
function isStable({ diagonal, rivalSize }: Candidate): boolean {
  return !(diagonal < ALPHA * rivalSize)
}

function takeBoth(panel: Panel, first: number, second: number): PivotBlock {
  const { next, done } = panel
  panel.interchange(next, first, 2)
  panel.interchange(next + 1, second === next ? first : second, 2)
  const below = loadedEntry(panel, next + 1, done)
  return doublePivot(loadedEntry(panel, next, done), below, loadedEntry(panel, next + 1, done + 1), panel.mirror)
}

function examine(panel: Panel, index: number, slot: number): Candidate {
  const { dtype, rows: n, data } = panel.w
  const width = widthOf(dtype)
  const top = slot * n
  panel.load(index, slot)
  if (width === 2 && panel.mirror < 0) data[2 * (top + index) + 1] = 0
  const above = largestEntry(data, width, top + panel.next, top + index)
  const below = largestEntry(data, width, top + index + 1, top + n)
  const aboveSize = index > panel.next ? sizeAt(data, width, above) : 0
  const belowSize = index + 1 < n ? sizeAt(data, width, below) : 0
  return {
    index,
    diagonal: sizeAt(data, width, top + index),
    rival: (aboveSize >= belowSize ? above : below) - top,
    rivalSize: Math.max(aboveSize, belowSize),
  }
}

function loadedEntry({ w: { dtype, rows, data } }: Panel, row: number, slot: number): Complex {
  const at = row + slot * rows
  return widthOf(dtype) === 1 ? { re: data[at], im: 0 } : { re: data[2 * at], im: data[2 * at + 1] }
}

function sizeAt(data: Values, width: number, at: number): number {
  return width === 1 ? Math.abs(data[at]) : modulus(data[2 * at], data[2 * at + 1])
}

/** The first entry of largest modulus from `first` to `end` − 1. */
function largestEntry(data: Values, width: number, first: number, end: number): number {
  let best = first
  let largest = 0
  for (let at = first; at < end; at++) {
    const size = sizeAt(data, width, at)
    if (size > largest) {
      largest = size
      best = at
    }
  }
  return best
}
