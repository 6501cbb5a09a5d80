/** The one copy between layouts, behind every conversion and every tile that is brought to the kernels. */
import type { Values } from '@cholla/core'
import { copyNumbers, widthOf } from '@cholla/core/internal'
import {
  type Box,
  endOfLines,
  firstLine,
  type Layout,
  type Lines,
  lineEnd,
  lineStart,
  type Region,
  wholeOf,
} from './region.ts'

/**
 * A transposition moves bundles of this many lines: a cache line of each is used up at once, and its writes are
 * sequential.
 */
const BUNDLE = 8

/** Copies the entries of `box` that both layouts store. */
export function copyEntries(source: Layout, target: Layout, box: Box = wholeOf(source)): void {
  const width = widthOf(source.dtype)
  for (const from of source.regionsIn(box)) {
    for (const to of target.regionsIn(from)) {
      const shared = from.bandwidth < to.bandwidth ? { ...to, bandwidth: from.bandwidth } : to
      if (from.byRows === to.byRows) copyAlong(from, shared, width)
      else copyAcross(from, shared, width)
    }
  }
}

function copyAlong(source: Lines, target: Region, width: number): void {
  const conjugates = width === 2 && source.conjugated !== target.conjugated
  for (let line = firstLine(target), end = endOfLines(target); line < end; line++) {
    const start = lineStart(target, line)
    const count = width * (lineEnd(target, line) - start)
    const to = width * (target.origin(line) + start)
    copyNumbers(source.data, width * (source.origin(line) + start), target.data, to, count)
    if (conjugates) conjugate(target.data, to, to + count)
  }
}

/** Subtracting from 0 keeps the imaginary part of a real entry at +0. */
function conjugate(data: Values, from: number, end: number): void {
  for (let at = from + 1; at < end; at += 2) data[at] = 0 - data[at]
}

function copyAcross(source: Lines, target: Region, width: number): void {
  const crossing = { ...target, byRows: source.byRows }
  const shift = firstLine(crossing)
  const origins = Array.from({ length: endOfLines(crossing) - shift }, (_, p) => source.origin(shift + p))
  const move = { from: source.data, to: target.data, origins, shift }
  const conjugates = width === 2 && source.conjugated !== target.conjugated
  for (let first = firstLine(target); first < endOfLines(target); first += BUNDLE) {
    const end = Math.min(first + BUNDLE, endOfLines(target))
    const [sharedStart, sharedEnd] = [lineStart(target, end - 1), lineEnd(target, first)]
    const isBundled = width === 1 && end - first === BUNDLE && sharedStart < sharedEnd
    if (isBundled) gatherBundle(move, target, first, sharedStart, sharedEnd)
    for (let line = first; line < end; line++) {
      const [origin, start, stop] = [target.origin(line), lineStart(target, line), lineEnd(target, line)]
      gather(move, width, origin, line, start, isBundled ? sharedStart : stop)
      if (isBundled) gather(move, width, origin, line, sharedEnd, stop)
      if (conjugates) conjugate(target.data, 2 * (origin + start), 2 * (origin + stop))
    }
  }
}

/** Line p of the source has the origin `origins[p - shift]`. */
interface Transposition {
  readonly from: Values
  readonly to: Values
  readonly origins: readonly number[]
  readonly shift: number
}

/** Fills positions `start` to `end` − 1 of a line of the target. */
function gather(move: Transposition, width: number, origin: number, line: number, start: number, end: number): void {
  const { from, to, origins, shift } = move
  for (let p = start; p < end; p++) {
    const at = width * (origins[p - shift] + line)
    to[width * (origin + p)] = from[at]
    if (width === 2) to[2 * (origin + p) + 1] = from[at + 1]
  }
}

/** The same for a whole bundle of real lines, in less than half the time. No other thread can work until it ends. */
function gatherBundle(move: Transposition, target: Lines, line: number, start: number, end: number): void {
  const { from, to, origins, shift } = move
  const [o0, o1, o2, o3, o4, o5, o6, o7] = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => target.origin(line + k))
  for (let p = start; p < end; p++) {
    const at = origins[p - shift] + line
    to[o0 + p] = from[at]
    to[o1 + p] = from[at + 1]
    to[o2 + p] = from[at + 2]
    to[o3 + p] = from[at + 3]
    to[o4 + p] = from[at + 4]
    to[o5 + p] = from[at + 5]
    to[o6 + p] = from[at + 6]
    to[o7 + p] = from[at + 7]
  }
}
