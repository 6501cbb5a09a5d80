/** The patterns of A and L, as pictures. */

import { analysisFor } from '@cholla/numeric/internal'
import { lowerPattern } from '@cholla/sparse/internal'
import { factorRaster, matrixRaster, shadesOf } from '@cholla/symbolic/internal'
import { type Matrix, type ProgressListener, rcm, type SparseMatrix } from 'cholla'
import { type OrderingName, orderingOption } from '../words.ts'
import { lowerTriangleOf } from './matrices.ts'

/** A very thin matrix is stretched to this ratio of sides, so that its pattern can still be seen. */
const MAX_ASPECT = 8

/** The opacity, of 255, of a pixel that holds almost nothing. A lone entry must still catch the eye. */
const FAINTEST = 130

export interface Ordered {
  /** The ordering that `'auto'` chose, or else the one asked for. */
  readonly ordering: string
  readonly permutation: Int32Array
}

/** The order in which `solve` will take the pivots of a symmetric or Hermitian matrix. */
export function order(
  { a, ordering }: { a: SparseMatrix; ordering: OrderingName },
  onProgress: ProgressListener,
): Ordered {
  // These two need no analysis, whose size grows with their very large factors.
  if (ordering === 'natural') return { ordering, permutation: new Int32Array(a.rows).map((_, k) => k) }
  if (ordering === 'rcm') return { ordering, permutation: rcm(a) }
  const analysis = analysisFor(lowerTriangleOf(a) ?? a, 1, { ordering: orderingOption(ordering), onProgress })
  return { ordering: analysis.ordering, permutation: analysis.permutation }
}

export interface Subject {
  readonly a: Matrix
  /** With this the subject is the factor L, and without it A itself. */
  readonly permutation?: Int32Array
}

export interface Picture {
  readonly entries: number
  /** The size to show it at, in the pixels of the screen. */
  readonly width: number
  readonly height: number
  /** Only its opacity counts. It has at most one pixel for each position, and is absent if there are none. */
  readonly image?: ImageBitmap
}

export async function draw({ a, permutation, side }: Subject & { side: number }): Promise<Picture> {
  const pixels = (n: number): number => Math.ceil(side * Math.max(1 / MAX_ASPECT, n / Math.max(a.rows, a.cols, 1)))
  const size = { width: pixels(a.cols), height: pixels(a.rows) }
  const raster =
    permutation && a.format === 'csc' ? factorRaster(lowerPattern('A', a), permutation, side) : matrixRaster(a, size)
  if (raster.counts.length === 0) return { ...size, entries: 0 }
  const image = new ImageData(raster.width, raster.height)
  shadesOf(raster, 255 - FAINTEST).forEach((shade, at) => {
    if (shade > 0) image.data[4 * at + 3] = FAINTEST + shade
  })
  return {
    ...size,
    entries: raster.counts.reduce((sum, entries) => sum + entries, 0),
    image: await createImageBitmap(image),
  }
}
