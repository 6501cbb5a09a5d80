/** Gathers what the fronts have decided into a factor in the final order of elimination. */
import type { Complex, DenseMatrix } from '@cholla/core'
import { copyNumbers, isComplex, view, widthOf } from '@cholla/core/internal'
import { doublePivot, type PivotBlock, singlePivot } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { boundaryCount, type FrontRows, pivotCount, rowCount, type Structure } from '@cholla/symbolic/internal'
import { accessOf, type InversePivots, type Panels, type Storage } from '../storage.ts'
import { overflowed } from './eliminate.ts'
import { leftOver, type Records } from './front.ts'

export interface Pivoted {
  readonly panels: Panels
  /** `order[k]` is the original index of pivot k. */
  readonly order: Int32Array
  /** D in double precision, stored as `pivotPanel` does. */
  readonly d: DenseMatrix
  readonly counts: PivotCounts
  readonly delayed: number
  /** The entries of L that are stored, and Σ count² over its columns. */
  readonly entries: number
  readonly flops: number
}

export interface PivotCounts {
  positive: number
  negative: number
  zero: number
  pairs: number
}

export function collect(structure: Structure, storage: Storage, records: Records, hermitian: boolean): Pivoted {
  const { n, fronts } = structure
  const { dtype, data, file } = storage
  const { eliminated, idsAt, ids } = records
  const width = widthOf(dtype)
  const order = sharedArray(Int32Array, n)
  const placeOf = new Int32Array(n)
  const d = view(isComplex(dtype) ? 'complex128' : 'float64', 3, n, new Float64Array(3 * width * n))
  const access = accessOf(storage)
  let delayed = 0
  for (let f = 0, k = 0; f < fronts.count; f++) {
    const cols = pivotCount(fronts, f) + records.delayed[f]
    const pivots = access(records.homeAt[f] + (cols + boundaryCount(fronts, f)) * cols, 3 * eliminated[f])
    copyNumbers(pivots.data, width * pivots.offset, d.data, 3 * width * k, 3 * width * eliminated[f])
    for (let j = 0; j < eliminated[f]; j++, k++) {
      placeOf[ids[idsAt[f] + j]] = k
      order[k] = structure.order[ids[idsAt[f] + j]]
    }
    delayed += cols - eliminated[f]
  }
  const { inverse, counts } = invertPivots(d, hermitian)
  const { rows, panelAt } = finalRows(structure, records, placeOf, delayed)
  const { entries, flops } = sizesOfRows(rows)
  panelAt[rows.count] = entries
  const place = file ? { data, file } : { data, spareStart: records.spareStart }
  const panels = { dtype, fronts: rows, layout: { panelAt }, inverse, isTiled: false, ...place }
  return { panels, order, d, counts, delayed, entries, flops }
}

export function sizesOfRows(fronts: FrontRows): Pick<Pivoted, 'entries' | 'flops'> {
  let [entries, flops] = [0, 0]
  for (let f = 0; f < fronts.count; f++) {
    for (let count = rowCount(fronts, f), least = boundaryCount(fronts, f); count > least; count--) {
      entries += count
      flops += count * count
    }
  }
  return { entries, flops }
}

export function invertPivots(d: DenseMatrix, hermitian: boolean): { inverse: InversePivots; counts: PivotCounts } {
  const inverse = { entries: sharedArray(Float64Array, 2 * widthOf(d.dtype) * d.cols), hermitian }
  return { inverse, counts: invertAll(d, inverse.entries, hermitian) }
}

/** The fronts that eliminated something. The columns that one delayed are the first rows of its boundary. */
function finalRows(
  { fronts }: Structure,
  records: Records,
  placeOf: Int32Array,
  delayed: number,
): { rows: FrontRows; panelAt: Float64Array } {
  const { eliminated, idsAt, ids } = records
  const firstColumn = sharedArray(Int32Array, fronts.count + 1)
  const boundaryPtr = sharedArray(Int32Array, fronts.count + 1)
  const boundary = sharedArray(Int32Array, fronts.boundary.length + delayed)
  const panelAt = sharedArray(Float64Array, fronts.count + 1)
  let count = 0
  for (let f = 0, next = 0; f < fronts.count; f++) {
    if (eliminated[f] === 0) continue
    const first = idsAt[f] + eliminated[f]
    for (let at = first, end = first + leftOver(fronts, records, f); at < end; at++) boundary[next++] = placeOf[ids[at]]
    for (let at = fronts.boundaryPtr[f]; at < fronts.boundaryPtr[f + 1]; at++)
      boundary[next++] = placeOf[fronts.boundary[at]]
    panelAt[count++] = records.homeAt[f]
    firstColumn[count] = firstColumn[count - 1] + eliminated[f]
    boundaryPtr[count] = next
  }
  return { rows: { count, firstColumn, boundaryPtr, boundary }, panelAt }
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
