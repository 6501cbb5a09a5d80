/** Which rows an ordering sets aside. A long row is rescanned at almost every step, and would end up late anyway. */
import { stepsOn } from './compiled.ts'
import type { Graph } from './graph.ts'
import type { Arena } from './portable/arena.ts'

/** Shorter rows cost little to rescan. Ignoring those of over 500 entries gave `colamd` half as much fill again on a circuit. */
const LONGEST_ORDINARY = 1000
/** A row stands out if it is this many times as long as the mean. In a mesh none does, however rich its elements. */
const OUTLIER_RATIO = 20

/**
 * The length above which one of `count` rows, with `width` places each, is dense. That is 10 √width, or less if a few
 * rows stand out: so few that a full block on them is no larger than the matrix, whatever their order.
 */
export function denseLength(count: number, width: number, lengthOf: (row: number) => number): number {
  const always = Math.max(16, Math.floor(10 * Math.sqrt(width)))
  if (always <= LONGEST_ORDINARY || count === 0) return always
  let entries = 0
  for (let row = 0; row < count; row++) entries += lengthOf(row)
  const limit = Math.max(LONGEST_ORDINARY, Math.floor((OUTLIER_RATIO * entries) / count))
  let outliers = 0
  for (let row = 0; row < count; row++) if (lengthOf(row) > limit) outliers++
  return outliers * outliers <= entries ? Math.min(limit, always) : always
}

/** A vertex with more neighbours than this is dense. */
export function denseDegree({ n, start }: Graph, arena: Arena): number {
  // Most graphs have no long row, and need no closer look.
  const hasLongRow = stepsOn(arena).longestList(start) > LONGEST_ORDINARY
  return denseLength(hasLongRow ? n : 0, n, (v) => start[v + 1] - start[v])
}
