/** The pattern of a matrix, reduced to pixels. */
import type { DenseMatrix, Matrix, SparseMatrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { allocateIndices } from '@cholla/sparse/internal'

export interface RasterSize {
  readonly width: number
  readonly height: number
}

/** Entry (i, j) is counted in pixel row ⌊i · height / rows⌋ and pixel column ⌊j · width / cols⌋. */
export interface Raster extends RasterSize {
  readonly rows: number
  readonly cols: number
  /** The entries in each pixel, row by row. */
  readonly counts: Float64Array
}

/** Where pixels hold few positions, a half-full one must not look as pale as a nearly empty one does elsewhere. */
const MIN_DENSITY_RANGE = 64

/** A raster of at most `size`, and of at most one pixel for each position. */
export function emptyRaster(rows: number, cols: number, size: RasterSize): Raster {
  const width = Math.min(size.width, cols)
  const height = Math.min(size.height, rows)
  return { rows, cols, width, height, counts: new Float64Array(width * height) }
}

/** The pixel of each of `n` indices, when index `order[k]` is shown in place k. */
export function pixelsOf(n: number, pixels: number, order?: Int32Array): Int32Array {
  const pixelOf = allocateIndices(n)
  for (let k = 0; k < n; k++) pixelOf[order ? order[k] : k] = Math.floor((k * pixels) / n)
  return pixelOf
}

/**
 * A(rowOrder, colOrder) for a valid matrix without repeated entries. It counts the stored entries of a sparse matrix,
 * with their mirror images, and the nonzeros of a dense one.
 */
export function matrixRaster(a: Matrix, size: RasterSize, rowOrder?: Int32Array, colOrder?: Int32Array): Raster {
  const raster = emptyRaster(a.rows, a.cols, size)
  const y = pixelsOf(a.rows, raster.height, rowOrder)
  const x = pixelsOf(a.cols, raster.width, colOrder)
  if (a.format === 'csc') countStored(raster, a, x, y)
  else countNonzeros(raster, a, x, y)
  return raster
}

function countStored({ width, counts }: Raster, a: SparseMatrix, x: Int32Array, y: Int32Array): void {
  const { cols, colPtr, rowIndex } = a
  const isMirrored = a.symmetry !== 'general'
  for (let j = 0; j < cols; j++) {
    for (let at = colPtr[j], end = colPtr[j + 1]; at < end; at++) {
      const i = rowIndex[at]
      counts[y[i] * width + x[j]]++
      if (isMirrored && i !== j) counts[y[j] * width + x[i]]++
    }
  }
}

function countNonzeros({ width, counts }: Raster, a: DenseMatrix, x: Int32Array, y: Int32Array): void {
  const { rows, cols, data, offset, ld } = a
  const parts = widthOf(a.dtype)
  for (let j = 0; j < cols; j++) {
    for (let i = 0, at = parts * (offset + j * ld); i < rows; i++, at += parts) {
      if (data[at] !== 0 || data[at + parts - 1] !== 0) counts[y[i] * width + x[j]]++
    }
  }
}

/**
 * A shade for each pixel: 0 if it is empty, and else from 1 if it is nearly so to `levels` if it is full. The scale is
 * logarithmic in the density, and the same for all rasters of one shape and size.
 */
export function shadesOf({ rows, cols, width, height, counts }: Raster, levels: number): Uint8Array {
  const range = Math.log(Math.max(MIN_DENSITY_RANGE, Math.ceil(rows / height) * Math.ceil(cols / width)))
  const shades = new Uint8Array(counts.length)
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (counts[at] === 0) continue
      const density = counts[at] / (indicesIn(y, height, rows) * indicesIn(x, width, cols))
      shades[at] = 1 + Math.round((levels - 1) * (1 + Math.log(density) / range))
    }
  }
  return shades
}

function indicesIn(pixel: number, pixels: number, n: number): number {
  return Math.ceil(((pixel + 1) * n) / pixels) - Math.ceil((pixel * n) / pixels)
}
