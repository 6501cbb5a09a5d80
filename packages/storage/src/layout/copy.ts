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

/** A transposition reads this many lines at a time, so that each cache line is fetched once. */
const BUNDLE = 32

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
  const conjugates = source.conjugated !== target.conjugated
  const [from, to] = [source.data, target.data]
  const origins: number[] = []
  for (let first = firstLine(crossing); first < endOfLines(crossing); first += BUNDLE) {
    const end = Math.min(first + BUNDLE, endOfLines(crossing))
    for (let p = first; p < end; p++) origins[p - first] = source.origin(p)
    for (let line = lineStart(crossing, first), last = lineEnd(crossing, end - 1); line < last; line++) {
      const start = Math.max(first, lineStart(target, line)) - first
      const stop = Math.min(end, lineEnd(target, line)) - first
      const origin = target.origin(line) + first
      if (width === 1) for (let p = start; p < stop; p++) to[origin + p] = from[origins[p] + line]
      else {
        for (let p = start; p < stop; p++) {
          const at = 2 * (origins[p] + line)
          to[2 * (origin + p)] = from[at]
          to[2 * (origin + p) + 1] = conjugates ? 0 - from[at + 1] : from[at + 1]
        }
      }
    }
  }
}
