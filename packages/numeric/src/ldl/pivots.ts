/** The block diagonal D, stored as `pivotPanel` does: its blocks, its inverse and its inertia. */
import type { Complex, DenseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'
import { doublePivot, type PivotBlock, singlePivot } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import type { InversePivots } from '../storage/panels.ts'
import { overflowed } from './eliminate.ts'

export interface PivotCounts {
  positive: number
  negative: number
  zero: number
  pairs: number
}

export function invertPivots(d: DenseMatrix, hermitian: boolean): { inverse: InversePivots; counts: PivotCounts } {
  const inverse = { entries: sharedArray(Float64Array, 2 * widthOf(d.dtype) * d.cols), hermitian }
  return { inverse, counts: invertAll(d, inverse.entries, hermitian) }
}

/** Writes D⁻¹, with zero for a zero pivot, and counts the signs of the eigenvalues of a Hermitian D. */
function invertAll(d: DenseMatrix, inverse: Float64Array, hermitian: boolean): PivotCounts {
  const counts = { positive: 0, negative: 0, zero: 0, pairs: 0 }
  const width = widthOf(d.dtype)
  const countSign = (value: number): void => {
    if (value > 0) counts.positive++
    else if (value < 0) counts.negative++
    else counts.zero++
  }
  for (let at = 0; at < d.data.length; at++) if (d.data[at] - d.data[at] !== 0) throw overflowed()
  for (let j = 0; j < d.cols; j++) {
    if (width === 1 && d.data[3 * j + 1] === 0) {
      countSign(d.data[3 * j])
      inverse[2 * j] = d.data[3 * j] === 0 ? 0 : 1 / d.data[3 * j]
      continue
    }
    const { order, entries, scale, determinant, inverse: parts } = pivotAt(d, j, hermitian)
    for (const [k, part] of (order === 1 ? [0] : [0, 1, 3]).entries()) {
      inverse[width * (2 * j + k)] = scale && parts[part].re / scale
      if (width === 2) inverse[2 * (2 * j + k) + 1] = scale && parts[part].im / scale
    }
    if (order === 1) countSign(determinant.re || determinant.im)
    else {
      const isDefinite = hermitian && determinant.re > 0
      countSign(isDefinite ? entries[0].re : 1)
      countSign(isDefinite ? entries[0].re : -1)
      counts.pairs++
      j++
    }
  }
  return counts
}

/** Entry (i, j) of a compact matrix. */
export function entryOf({ dtype, data, rows }: DenseMatrix, i: number, j: number): Complex {
  const at = i + j * rows
  return isComplex(dtype) ? { re: data[2 * at], im: data[2 * at + 1] } : { re: data[at], im: 0 }
}

/** The block of D that starts at column j. */
export function pivotAt(d: DenseMatrix, j: number, hermitian: boolean): PivotBlock {
  const below = entryOf(d, 1, j)
  if (below.re === 0 && below.im === 0) return singlePivot(entryOf(d, 0, j))
  return doublePivot(entryOf(d, 0, j), below, entryOf(d, 0, j + 1), hermitian ? -1 : 1)
}
