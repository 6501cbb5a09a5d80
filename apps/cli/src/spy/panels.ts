/** Which patterns `cholla spy` shows of a matrix. */
import { factorRaster, matrixRaster, type Raster, type RasterSize } from '@cholla/symbolic/internal'
import { colamd, type Matrix, type ProgressListener, type SparseMatrix } from 'cholla'
import type { MatrixFlags } from '../flags/matrix.ts'
import { storesOneTriangle } from '../matrix/entries.ts'
import { order, orderable, refuseOrderingFlags } from '../matrix/orderings.ts'
import { countEntries } from '../matrix/summary.ts'

/** A very thin matrix is stretched to this ratio of sides, so that its pattern can still be seen. */
const MAX_ASPECT = 8

/** A pattern that can be drawn at any size. */
interface View {
  name: 'matrix' | 'reordered' | 'factor'
  title: string
  rasterize(size: RasterSize): Raster
}

export interface Panel extends Omit<View, 'rasterize'> {
  entries: number
  raster: Raster
}

interface Views {
  /** Absent if only the matrix itself is shown. */
  ordering?: string
  views: View[]
}

export function viewsOf(a: Matrix, flags: MatrixFlags, onProgress?: ProgressListener): Views {
  if (a.format === 'csc' && a.rows === a.cols) return factorViews(a, flags, onProgress)
  refuseOrderingFlags(a, flags)
  if (a.format === 'dense' || flags.ordering === 'natural') return { views: [matrixView(a)] }
  return { ordering: 'colamd', views: [matrixView(a), reorderedView(a, 'colamd', undefined, colamd(a))] }
}

function factorViews(a: SparseMatrix, flags: MatrixFlags, onProgress?: ProgressListener): Views {
  const { triangle, threads } = flags
  const matrix = orderable(a, triangle)
  const { pattern } = matrix
  const { ordering, permutation } = order(matrix, flags.ordering ?? 'auto', { threads, onProgress })
  const isSymmetric = triangle !== undefined || storesOneTriangle(a) || countEntries(a) === countEntries(pattern)
  const shown = isSymmetric ? pattern : a
  const factor: View = {
    name: 'factor',
    title: isSymmetric ? 'L' : "L of A + A'",
    rasterize: ({ width }) => factorRaster(pattern, permutation, width),
  }
  const reordered = ordering === 'natural' ? [] : [reorderedView(shown, ordering, permutation, permutation)]
  return { ordering, views: [matrixView(shown), ...reordered, factor] }
}

function matrixView(a: Matrix): View {
  return { name: 'matrix', title: 'A', rasterize: (size) => matrixRaster(a, size) }
}

function reorderedView(a: Matrix, ordering: string, rowOrder: Int32Array | undefined, colOrder: Int32Array): View {
  return { name: 'reordered', title: `A, ${ordering}`, rasterize: (size) => matrixRaster(a, size, rowOrder, colOrder) }
}

/** The shape of `a`, with `side` pixels on its longer side. */
export function panelSize({ rows, cols }: Matrix, side: number): RasterSize {
  const pixels = (n: number): number => Math.ceil(side * Math.max(1 / MAX_ASPECT, n / Math.max(rows, cols, 1)))
  return { width: pixels(cols), height: pixels(rows) }
}

export function panelOf({ name, title, rasterize }: View, size: RasterSize): Panel {
  const raster = rasterize(size)
  return { name, title, entries: raster.counts.reduce((sum, entries) => sum + entries, 0), raster }
}
