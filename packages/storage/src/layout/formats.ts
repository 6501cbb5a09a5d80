/** Where each format keeps its entries. */
import type {
  BandMatrix,
  DenseMatrix,
  HybridMatrix,
  PackedMatrix,
  RfpMatrix,
  StoredMatrix,
  Triangle,
} from '@cholla/core'
import { view } from '@cholla/core/internal'
import {
  type Box,
  boxOf,
  type Layout,
  type Lines,
  linesOfView,
  type Region,
  regionWithin,
  uniformLayout,
} from './region.ts'

export function layoutOf(a: StoredMatrix): Layout {
  const bandwidth = bandwidthOf(a)
  const { dtype, rows: order } = a
  switch (a.format) {
    case 'packed':
      return uniformLayout(dtype, order, bandwidth, packedLines(a))
    case 'band':
      return uniformLayout(dtype, order, bandwidth, bandLines(a))
    case 'rfp':
      return { dtype, order, bandwidth, regionsIn: (box) => rfpRegions(a, box) }
    case 'hybrid': {
      const regionsOf = a.triangle === 'lower' ? lowerHybridRegions : upperHybridRegions
      return { dtype, order, bandwidth, regionsIn: (box) => regionsOf(a, box) }
    }
  }
}

export function fullLayout(a: DenseMatrix, triangle: Triangle): Layout {
  return uniformLayout(a.dtype, a.rows, Math.max(0, a.rows - 1), linesOfView(a, triangle))
}

/** The diagonals below the main one that are stored and lie within the matrix. */
export function bandwidthOf(a: StoredMatrix): number {
  return Math.min(Math.max(0, a.rows - 1), a.format === 'band' ? a.bandwidth : a.rows)
}

export function triangleEntries(order: number): number {
  return (order * (order + 1)) / 2
}

/** The entries of a packed matrix that come before a column. In a hybrid one, as many come before a block column. */
export function entriesBefore({ rows, triangle }: PackedMatrix | HybridMatrix, column: number): number {
  return triangle === 'upper' ? triangleEntries(column) : triangleEntries(rows) - triangleEntries(rows - column)
}

function packedLines(a: PackedMatrix): Lines {
  const byRows = a.triangle === 'upper'
  return { data: a.data, byRows, conjugated: byRows, origin: (line) => entriesBefore(a, line) - (byRows ? 0 : line) }
}

function bandLines({ data, triangle, bandwidth, ld }: BandMatrix): Lines {
  const byRows = triangle === 'upper'
  const corner = byRows ? bandwidth : 0
  return { data, byRows, conjugated: byRows, origin: (line) => corner + line * (ld - 1) }
}

/** The order of the leading one of RFP's two triangles. */
export function rfpSplit({ rows, triangle }: RfpMatrix): number {
  return triangle === 'lower' ? Math.ceil(rows / 2) : Math.floor(rows / 2)
}

/** The rectangle holds a trapezoid of the stored triangle as it is, and the adjoint of the rest in the free corner. */
function rfpRegions(a: RfpMatrix, box: Box): Region[] {
  const { rows: n, data, transposed } = a
  const split = rfpSplit(a)
  const spareRows = 1 - (n % 2)
  const ld = transposed ? Math.ceil(n / 2) : n + spareRows

  /** The part `extent` of the lower triangle, or its adjoint, from cell (row, col) of the rectangle on. */
  function place(extent: Box, adjoint: boolean, row: number, col: number): Region[] {
    const offset = transposed ? col + row * ld : row + col * ld
    const part = view(a.dtype, extent.bottom - extent.top, extent.right - extent.left, data, offset, ld)
    return regionWithin(
      box,
      extent,
      n,
      linesOfView(part, adjoint === transposed ? 'lower' : 'upper', extent.top, extent.left),
    )
  }

  return a.triangle === 'lower'
    ? [
        ...place(boxOf(0, n, 0, split), false, spareRows, 0),
        ...place(boxOf(split, n, split, n), true, 0, 1 - spareRows),
      ]
    : [...place(boxOf(0, split, 0, split), false, split + 1, 0), ...place(boxOf(split, n, 0, n), true, 0, 0)]
}

/** A block column runs along its rows: first those of its triangle, and then whole ones. */
function lowerHybridRegions(a: HybridMatrix, box: Box): Region[] {
  const { rows: n, data, blockSize } = a
  return blockStarts(box.left, box.right, blockSize).flatMap((left) => {
    const width = Math.min(blockSize, n - left)
    const corner = entriesBefore(a, left) - left
    const origin = (row: number): number => {
      const short = Math.min(row - left, width)
      return corner + triangleEntries(short) + (row - left - short) * width
    }
    return regionWithin(box, boxOf(left, n, left, left + width), n, { data, byRows: true, conjugated: false, origin })
  })
}

/** A block column of the upper triangle is a block row of the lower: its rectangles, and then its triangle. */
function upperHybridRegions(a: HybridMatrix, box: Box): Region[] {
  const { rows: n, data, blockSize } = a
  return blockStarts(box.top, box.bottom, blockSize).flatMap((top) => {
    const height = Math.min(blockSize, n - top)
    return blockStarts(box.left, Math.min(box.right, top + 1), blockSize).flatMap((left) => {
      const corner = entriesBefore(a, top) + left * height - left
      const origin = (row: number): number =>
        corner + (left === top ? triangleEntries(row - top) : (row - top) * blockSize)
      const extent = boxOf(top, top + height, left, left + blockSize)
      return regionWithin(box, extent, n, { data, byRows: true, conjugated: true, origin })
    })
  })
}

/** The starts of the blocks that meet the range from `first` to `end` − 1. */
export function blockStarts(first: number, end: number, blockSize: number): number[] {
  const starts: number[] = []
  for (let start = first - (first % blockSize); start < end; start += blockSize) starts.push(start)
  return starts
}
