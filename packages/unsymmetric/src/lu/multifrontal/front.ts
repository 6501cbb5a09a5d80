/**
 * A front of an LU factorization. Its candidates for pivots are the rows and columns that its children delayed, and then
 * its own. As in LDLᵀ, delays leave the boundary and the update matrix as planned, and a front that has grown moves to
 * the spare end of the array.
 */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { view, widthOf } from '@cholla/core/internal'
import { boundaryCount, type Fronts, type Layout, pivotCount } from '@cholla/symbolic/internal'

/** All that threads share of a factorization. */
export interface Store {
  readonly dtype: DType
  readonly fronts: Fronts
  readonly layout: Layout
  readonly data: Values
  /** For each front: its candidates, those that it has eliminated, and where its entries and its lists are. */
  readonly candidates: Int32Array
  readonly eliminated: Int32Array
  readonly entriesAt: Float64Array
  readonly listsAt: Int32Array
  readonly lists: Int32Array
  readonly spareStart: number
  /** What has been taken of the spare entries and lists, and whether either ran out. */
  readonly spare: Int32Array
}

const [ENTRIES, LISTS, EXHAUSTED] = [0, 1, 2]
export const SPARE_COUNTERS = 3

/** Spare entries are counted in these, so that 32 bits reach far enough. */
const SPARE_UNIT = 16

/** The lists of a front, each with a place for every candidate. */
export const LISTS_PER_FRONT = 4

export interface Front {
  /** The candidate columns: their candidate rows, and then the boundary. */
  readonly panel: DenseMatrix
  /** The candidate rows in the columns of the boundary, transposed. */
  readonly beyond: DenseMatrix
  readonly lists: Int32Array
  /** Where in `lists` the rows and the columns are named, by their numbers in the analysis. */
  readonly rowsAt: number
  readonly columnsAt: number
  /** Step k exchanges row k with `lists[swapsAt + k]`. */
  readonly swapsAt: number
  /** For a large front, the pivots taken by the end of each block column. */
  readonly endsAt: number
}

export function frontSize(fronts: Fronts, f: number, candidates: number = pivotCount(fronts, f)): number {
  const entries = candidates * (candidates + 2 * boundaryCount(fronts, f))
  return entries + (entries % 2)
}

export function updateSize(fronts: Fronts, f: number): number {
  const order = boundaryCount(fronts, f)
  return order * order + (order % 2)
}

export function hasRunOut({ spare }: Store): boolean {
  return Atomics.load(spare, EXHAUSTED) !== 0
}

/** Finds room for front f, whose children have finished. False if there is none. */
export function openFront(store: Store, f: number): boolean {
  const { fronts, layout, spare, candidates, eliminated } = store
  const { childPtr, children, firstColumn } = fronts
  let count = pivotCount(fronts, f)
  for (let at = childPtr[f]; at < childPtr[f + 1]; at++) count += candidates[children[at]] - eliminated[children[at]]
  candidates[f] = count
  store.entriesAt[f] = layout.panelAt[f]
  store.listsAt[f] = LISTS_PER_FRONT * firstColumn[f]
  if (count === pivotCount(fronts, f)) return true

  const entries = frontSize(fronts, f, count)
  store.entriesAt[f] = store.spareStart + SPARE_UNIT * Atomics.add(spare, ENTRIES, Math.ceil(entries / SPARE_UNIT))
  store.listsAt[f] = LISTS_PER_FRONT * (firstColumn[fronts.count] + Atomics.add(spare, LISTS, count))
  const hasEntries = widthOf(store.dtype) * (store.entriesAt[f] + entries) <= store.data.length
  if (hasEntries && store.listsAt[f] + LISTS_PER_FRONT * count <= store.lists.length) return true
  Atomics.store(spare, EXHAUSTED, 1)
  return false
}

/** Front f where it is stored, or laid out alike from the start of `elsewhere`. */
export function frontOf(
  { dtype, fronts, data, lists, candidates, entriesAt, listsAt }: Store,
  f: number,
  elsewhere?: Values,
): Front {
  const count = candidates[f]
  const boundary = boundaryCount(fronts, f)
  const offset = elsewhere ? 0 : entriesAt[f]
  return {
    panel: view(dtype, count + boundary, count, elsewhere ?? data, offset),
    beyond: view(dtype, boundary, count, elsewhere ?? data, offset + (count + boundary) * count),
    lists,
    rowsAt: listsAt[f],
    columnsAt: listsAt[f] + count,
    swapsAt: listsAt[f] + 2 * count,
    endsAt: listsAt[f] + 3 * count,
  }
}

/** The update matrix of front f, where a parent in another task finds it. */
export function storedUpdate({ dtype, fronts, layout, data }: Store, f: number): DenseMatrix {
  const order = boundaryCount(fronts, f)
  return view(dtype, order, order, data, layout.updateAt[f])
}
