/**
 * The plan for an array that cannot hold L. A unit borrows a range for its panels and update matrices, and gives the
 * panels up once they are on disk. Ranges go round the array, so that memory is reused as late as possible and units
 * seldom wait for it. Where no gap is large enough, waiting update matrices go to disk too.
 */
import { sharedArray } from '@cholla/scheduler/internal'
import type { Fronts } from '../structure/fronts.ts'
import { exportsOf, type PanelSize, type Plan, planOf } from './layout.ts'
import { Leases } from './leases.ts'
import { updateEntries } from './shape.ts'

export interface BoundedPlan extends Plan {
  /** For each front, where its update matrix waits on disk, or −1. */
  readonly spilledAt: Float64Array
  /** For each front, where the room for the panels of its unit ends. */
  readonly roomEnd: Float64Array
  /** For each front, 1 if the capacity leaves its unit less room than is wanted. */
  readonly isCramped: Uint8Array
}

interface Bounds {
  /** The most entries that the array may have: no fewer than `leastEntries`. */
  readonly capacity: number
  readonly panelSize: PanelSize
  /** The room that is wanted for panels of this many entries, which may grow. */
  readonly roomFor: (entries: number) => number
}

/** Update matrices in memory that a later unit will read. */
interface Waiting {
  readonly start: number
  readonly end: number
  readonly unit: number
  readonly lastReader: number
}

interface Demand extends ReturnType<typeof exportsOf> {
  readonly panels: number
  readonly updates: number
}

function demandsOf(fronts: Fronts, panelSize: PanelSize): Demand[] {
  const { layout, units } = planOf(fronts, panelSize)
  return units.cost.map((_, unit) => {
    const exported = exportsOf(fronts, units, unit)
    const panels = layout.panelAt[units.firstFront[unit + 1]] - layout.panelAt[units.firstFront[unit]]
    const updates = exported.senders.reduce((sum, f) => sum + updateEntries(fronts, f), 0)
    return { ...exported, panels: panels + (panels % 2), updates }
  })
}

/** What the largest unit needs. */
export function leastEntries(fronts: Fronts, panelSize: PanelSize): number {
  return demandsOf(fronts, panelSize).reduce((most, { panels, updates }) => Math.max(most, panels + updates), 0)
}

export function boundedPlanOf(fronts: Fronts, { capacity, panelSize, roomFor }: Bounds): BoundedPlan {
  const { layout, units } = planOf(fronts, panelSize)
  const demands = demandsOf(fronts, panelSize)
  const [workAt, updateAt, spilledAt, roomEnd] = [0, 0, -1, 0].map((value) =>
    sharedArray(Float64Array, fronts.count).fill(value),
  )
  const isCramped = sharedArray(Uint8Array, fronts.count)
  const waitsFor = demands.map(() => new Set<number>())
  const leases = new Leases()
  let waiting: Waiting[] = []
  let [cursor, entries, spilled] = [0, 0, 0]

  /** Its writer now stores it, and so is the last to read it in memory. */
  function spill({ start, end, unit }: Waiting): void {
    leases.take(start, end, [unit], new Set())
    for (const f of demands[unit].senders) spilledAt[f] = spilled + updateAt[f] - start
    spilled += end - start
  }

  demands.forEach(({ senders, readers, panels, updates }, unit) => {
    const room = Math.max(panels, 2 * Math.floor(Math.min(roomFor(panels), capacity - updates) / 2))
    waiting = waiting.filter(({ lastReader }) => lastReader >= unit)
    const start = cheapestPlace(waiting, cursor, room + updates, capacity)
    cursor = start + room + updates
    const isInTheWay = (other: Waiting): boolean => other.start < cursor && other.end > start
    waiting.filter(isInTheWay).forEach(spill)
    waiting = waiting.filter((other) => !isInTheWay(other))

    const first = units.firstFront[unit]
    leases.take(start, start + room, [unit], waitsFor[unit])
    for (let f = first; f < units.firstFront[unit + 1]; f++) {
      workAt[f] = start + layout.panelAt[f] - layout.panelAt[first]
      roomEnd[f] = start + room
      isCramped[f] = roomFor(panels) > capacity - updates ? 1 : 0
    }
    entries = Math.max(entries, cursor)
    if (senders.length === 0) return
    let at = start + room
    leases.take(at, cursor, readers, waitsFor[unit])
    waiting.push({ start: at, end: cursor, unit, lastReader: readers[readers.length - 1] })
    for (const reader of readers) waitsFor[reader].add(unit)
    for (const f of senders) {
      updateAt[f] = at
      at += updateEntries(fronts, f)
    }
  })
  return { layout: { ...layout, workAt, updateAt }, entries, units, waitsFor, spilledAt, roomEnd, isCramped }
}

/** The place for `size` entries that displaces the fewest, and of those the first from `cursor` on, going round. */
function cheapestPlace(waiting: readonly Waiting[], cursor: number, size: number, capacity: number): number {
  const ends = waiting.map(({ end }) => end).sort((a, b) => a - b)
  const places = [cursor, ...ends.filter((end) => end > cursor), 0, ...ends.filter((end) => end < cursor)]
  let [best, fewest] = [0, Infinity]
  for (const place of places) {
    if (place + size > capacity) continue
    let displaced = 0
    for (const { start, end } of waiting) if (start < place + size && end > place) displaced += end - start
    if (displaced === 0) return place
    if (displaced < fewest) [best, fewest] = [place, displaced]
  }
  return best
}
