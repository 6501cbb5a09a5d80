/**
 * Every format is a few regions of the lower triangle, in each of which either the rows or the columns are contiguous.
 * Those are its lines. An upper triangle is the lower one, by rows and conjugated.
 */
import type { DenseMatrix, DType, Triangle, Values } from '@cholla/core'

/** Rows `top` to `bottom` − 1 of columns `left` to `right` − 1. */
export interface Box {
  readonly top: number
  readonly bottom: number
  readonly left: number
  readonly right: number
}

export interface Lines {
  readonly data: Values
  readonly byRows: boolean
  readonly conjugated: boolean
  /** Entry p of a line, counted from the edge of the whole matrix, is entry `origin(line) + p` of `data`. */
  readonly origin: (line: number) => number
}

/** The entries (i, j) of a box with j ≤ i ≤ j + bandwidth, and where they lie. */
export interface Region extends Box, Lines {
  readonly bandwidth: number
}

export interface Layout {
  readonly dtype: DType
  readonly order: number
  readonly bandwidth: number
  /** The regions that cover `box`, cut down to it. */
  regionsIn(box: Box): Region[]
}

export function boxOf(top: number, bottom: number, left: number, right: number): Box {
  return { top, bottom, left, right }
}

export function wholeOf({ order }: Layout): Box {
  return boxOf(0, order, 0, order)
}

/** The part of `extent` that is within `box`, as a list of one region or none. */
export function regionWithin(box: Box, extent: Box, bandwidth: number, lines: Lines): Region[] {
  const top = Math.max(box.top, extent.top, box.left, extent.left)
  const right = Math.min(box.right, extent.right, box.bottom, extent.bottom)
  const left = Math.max(box.left, extent.left, top - bandwidth)
  const bottom = Math.min(box.bottom, extent.bottom, right + bandwidth)
  if (top >= bottom || left >= right) return []
  const { data, byRows, conjugated, origin } = lines
  return [{ top, bottom, left, right, bandwidth, data, byRows, conjugated, origin }]
}

/** A layout of one region. */
export function uniformLayout(dtype: DType, order: number, bandwidth: number, lines: Lines): Layout {
  const whole = boxOf(0, order, 0, order)
  return { dtype, order, bandwidth, regionsIn: (box) => regionWithin(box, whole, bandwidth, lines) }
}

/** The lines of a view that holds the block from entry (top, left), or with `'upper'` its adjoint. */
export function linesOfView({ data, offset, ld }: DenseMatrix, triangle: Triangle, top = 0, left = 0): Lines {
  const byRows = triangle === 'upper'
  const corner = offset - (byRows ? top * ld + left : left * ld + top)
  return { data, byRows, conjugated: byRows, origin: (line) => corner + line * ld }
}

export function firstLine(region: Region): number {
  return region.byRows ? region.top : region.left
}

export function endOfLines(region: Region): number {
  return region.byRows ? region.bottom : region.right
}

/** The first position of a line that is in the region. */
export function lineStart(region: Region, line: number): number {
  return region.byRows ? Math.max(region.left, line - region.bandwidth) : Math.max(region.top, line)
}

export function lineEnd(region: Region, line: number): number {
  return region.byRows ? Math.min(region.right, line + 1) : Math.min(region.bottom, line + region.bandwidth + 1)
}
