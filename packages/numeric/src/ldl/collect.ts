/** Gathers what the fronts have decided into a factor in the final order of elimination. */
import type { DenseMatrix } from '@cholla/core'
import { copyNumbers, isComplex, view, widthOf } from '@cholla/core/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { boundaryCount, type FrontRows, pivotCount, rowCount, type Structure } from '@cholla/symbolic/internal'
import type { Storage } from '../front/storage.ts'
import { accessOf, type Panels } from '../storage/panels.ts'
import { leftOver, type Records } from './front.ts'
import type { PivotCounts } from './pivots.ts'
import { invertPivots } from './pivots.ts'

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

/** The `entries` that are stored, less the zeros that the supernodes were planned with. */
export function trueEntries({ nnzL, fronts }: Structure, entries: number): number {
  return entries - (sizesOfRows(fronts).entries - nnzL)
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
