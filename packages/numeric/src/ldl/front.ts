/**
 * A front of an LDLᵀ factorization. Its candidates for pivots are the columns that its children delayed, and then its
 * own. Delays leave its boundary, and so its update matrix, as planned: only the panel grows, and a panel that has
 * grown moves to the spare end of the array. Out of core it pushes on the later panels of its unit instead. A delayed
 * column waits in the panel of the child.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { type BoundedPlan, boundaryCount, type Fronts, pivotCount, rowCount } from '@cholla/symbolic/internal'
import { storeUnit } from '../disk/store.ts'
import type { Storage } from '../front/storage.ts'
import { accessOf } from '../storage/panels.ts'

/** What the threads record of each front. */
export interface Records {
  /** The columns that its children passed up, and the columns that it has eliminated. */
  readonly delayed: Int32Array
  readonly eliminated: Int32Array
  /** Its panel while it is computed, and once its unit is done. The two differ only out of core. */
  readonly panelAt: Float64Array
  readonly homeAt: Float64Array
  readonly room?: Pick<BoundedPlan, 'roomEnd' | 'isCramped'>
  /** Where in `ids` it lists its candidates, by their numbers in the analysis. */
  readonly idsAt: Int32Array
  readonly ids: Int32Array
  /** The spare end of the array starts here. */
  readonly spareStart: number
  /** What has been taken of the spare entries and ids, whether either ran out, and whether more could not be had. */
  readonly spare: Int32Array
}

const [ENTRIES, IDS, EXHAUSTED, OVER_BUDGET] = [0, 1, 2, 3]
export const SPARE_COUNTERS = 4

/** Spare entries are counted in these, so that 32 bits reach far enough. */
const SPARE_UNIT = 16

export interface Front {
  /** Lower trapezoidal: the candidates, then the boundary. */
  readonly panel: DenseMatrix
  /** D, as `pivotPanel` stores it. */
  readonly pivots: DenseMatrix
  readonly ids: Int32Array
}

/** The width of the block columns of a panel that threads factor together, or 0 if one kernel call can take it. */
export function blockWidth(fronts: Fronts, f: number): number {
  const cols = pivotCount(fronts, f)
  if (rowCount(fronts, f) * cols <= LEAF_SIZE ** 2) return 0
  return cols >= 1024 ? 256 : Math.min(128, 8 * Math.ceil(cols / 16))
}

/** The panel, D, and one block column on trial. */
export function panelSize(fronts: Fronts, f: number, delayed = 0): number {
  const cols = pivotCount(fronts, f) + delayed
  const entries = (rowCount(fronts, f) + delayed) * (cols + blockWidth(fronts, f)) + 3 * cols
  return entries + (entries % 2)
}

/** The end of the entries that the last factorization used. */
export function endOfUsed({ spareStart, spare }: Records): number {
  return spareStart + SPARE_UNIT * spare[ENTRIES]
}

export function hasRunOut({ spare }: Records): boolean {
  return Atomics.load(spare, EXHAUSTED) !== 0
}

export function isOverBudget({ spare }: Records): boolean {
  return spare[OVER_BUDGET] !== 0
}

function takeSpare({ spareStart, spare }: Records, entries: number): number {
  return spareStart + SPARE_UNIT * Atomics.add(spare, ENTRIES, Math.ceil(entries / SPARE_UNIT))
}

/** Finds room for front f, whose children have finished and whose unit begins at `start`. False if there is none. */
export function openFront(
  { dtype, fronts, layout, data }: Storage,
  records: Records,
  f: number,
  start: number,
): boolean {
  const { childPtr, children, firstColumn } = fronts
  const { room, panelAt } = records
  let delayed = 0
  for (let at = childPtr[f]; at < childPtr[f + 1]; at++) delayed += leftOver(fronts, records, children[at])
  records.delayed[f] = delayed
  records.eliminated[f] = 0
  panelAt[f] = room && f > start ? panelAt[f - 1] + panelSize(fronts, f - 1, records.delayed[f - 1]) : layout.workAt[f]
  records.idsAt[f] = firstColumn[f]
  if (delayed === 0 && !room) return true

  const [entries, cols] = [panelSize(fronts, f, delayed), pivotCount(fronts, f) + delayed]
  if (!room) panelAt[f] = takeSpare(records, entries)
  if (delayed > 0) records.idsAt[f] = firstColumn[fronts.count] + Atomics.add(records.spare, IDS, cols)
  const fits = panelAt[f] + entries <= (room ? room.roomEnd[f] : data.length / widthOf(dtype))
  if (fits && records.idsAt[f] + cols <= records.ids.length) return true
  if (!fits && room?.isCramped[f]) Atomics.store(records.spare, OVER_BUDGET, 1)
  Atomics.store(records.spare, EXHAUSTED, 1)
  return false
}

/** Out of core: writes the finished fronts `start` to `end` − 1 to the end of the file. */
export function storeFronts(storage: Storage, records: Records, start: number, end: number): void {
  const { panelAt, homeAt } = records
  const { pivots } = frontOf(storage, records, end - 1)
  const entries = pivots.offset + 3 * pivots.cols - panelAt[start]
  const home = takeSpare(records, entries)
  for (let f = start; f < end; f++) homeAt[f] = home + panelAt[f] - panelAt[start]
  storeUnit(storage, start, end, entries, home)
}

/** The candidates that a finished front passes to its parent. */
export function leftOver(fronts: Fronts, { delayed, eliminated }: Records, f: number): number {
  return pivotCount(fronts, f) + delayed[f] - eliminated[f]
}

/** Front f where it is stored, or laid out alike from the start of `elsewhere`. */
export function frontOf(storage: Storage, records: Records, f: number, elsewhere?: DenseMatrix['data']): Front {
  const { dtype, fronts } = storage
  const cols = pivotCount(fronts, f) + records.delayed[f]
  const rows = cols + boundaryCount(fronts, f)
  const data = elsewhere ?? storage.data
  const offset = elsewhere ? 0 : records.panelAt[f]
  const ids = records.ids.subarray(records.idsAt[f], records.idsAt[f] + cols)
  return { panel: view(dtype, rows, cols, data, offset), pivots: view(dtype, 3, cols, data, offset + rows * cols), ids }
}

/** The part of a panel that the analysis planned: everything after the delayed rows and columns. */
export function plannedPart({ panel }: Front, delayed: number): DenseMatrix {
  return delayed === 0 ? panel : block(panel, delayed, delayed, panel.rows - delayed, panel.cols - delayed)
}

/** Lists the candidates of front f, and copies the delayed ones into their zeroed columns. */
export function takeCandidates(storage: Storage, records: Records, f: number, front: Front, start: number): void {
  const { childPtr, children, firstColumn } = storage.fronts
  const delayed = records.delayed[f]
  for (let j = delayed; j < front.ids.length; j++) front.ids[j] = firstColumn[f] + j - delayed
  for (let at = childPtr[f], place = 0; place < delayed; at++) {
    const count = leftOver(storage.fronts, records, children[at])
    if (count > 0)
      copyDelayed(storage, records, children[at], front, { place, delayed, isStored: children[at] < start })
    place += count
  }
}

function copyDelayed(
  storage: Storage,
  records: Records,
  child: number,
  front: Front,
  { place, delayed, isStored }: { place: number; delayed: number; isStored: boolean },
): void {
  const { boundaryPtr, positionInParent } = storage.fronts
  const { panel, ids } = frontOf(storage, records, child)
  const source = isStored ? withStoredColumns(storage, records, child, panel) : panel
  const { panel: target } = front
  const width = widthOf(storage.dtype)
  const shift = place - records.eliminated[child]
  const toBoundary = boundaryPtr[child] - source.cols
  for (let j = records.eliminated[child]; j < source.cols; j++) {
    front.ids[j + shift] = ids[j]
    for (let i = j; i < source.rows; i++) {
      const row = i < source.cols ? i + shift : delayed + positionInParent[toBoundary + i]
      const from = width * (source.offset + i + j * source.ld)
      const to = width * (target.offset + row + (j + shift) * target.ld)
      target.data[to] = source.data[from]
      if (width === 2) target.data[to + 1] = source.data[from + 1]
    }
  }
}

/** The panel of a front whose unit is done, in which at least its delayed columns can be read. */
function withStoredColumns(
  storage: Storage,
  records: Records,
  f: number,
  { dtype, rows, cols }: DenseMatrix,
): DenseMatrix {
  const skipped = rows * records.eliminated[f]
  const { data, offset } = accessOf(storage)(records.homeAt[f] + skipped, rows * cols - skipped)
  return view(dtype, rows, cols, data, offset - skipped)
}
