/**
 * Where every number of a factorization goes, planned before any is allocated. One array holds the panels of L in
 * postorder. Fresh memory is slow to touch, so update matrices that pass between units wait in the part of that array
 * which L has not reached yet. Only those near the root need room beyond it.
 */
import { firstAtLeast } from '@cholla/core/internal'
import { sharedArray, throwIfStopped } from '@cholla/scheduler/internal'
import type { Fronts } from '../structure/fronts.ts'
import { Leases } from './leases.ts'
import { Placer } from './placer.ts'
import { panelEntries, updateEntries } from './shape.ts'
import { Slack } from './slack.ts'
import { groupIntoUnits, placeOnStacks, type Units } from './units.ts'

/** Addresses, in entries, by front. */
export interface Layout {
  /** The panel of L in the array, or out of core in its file. `count + 1` entries. */
  readonly panelAt: Float64Array
  /** The panel in the array while it is computed. In core it stays there. */
  readonly workAt: Float64Array
  /** The update matrix in the array, where the parent is in another unit. */
  readonly updateAt: Float64Array
  /** The update matrix of a small front in the scratch. */
  readonly stackAt: Int32Array
}

export interface Plan {
  readonly layout: Layout
  /** The length of the array. */
  readonly entries: number
  readonly units: Units
  /** For each unit, the earlier ones that hold its children or still read the memory that it writes. */
  readonly waitsFor: readonly ReadonlySet<number>[]
}

/** The entries that a kind of factorization wants for the panel of front f. */
export type PanelSize = (fronts: Fronts, f: number) => number

const plans = new WeakMap<Fronts, Map<PanelSize, Plan>>()

/** Plans are kept by `panelSize`, which must always come with the same `updateSize`. */
export function planOf(
  fronts: Fronts,
  panelSize: PanelSize = panelEntries,
  updateSize: PanelSize = updateEntries,
): Plan {
  const known = plans.get(fronts) ?? new Map<PanelSize, Plan>()
  const plan = known.get(panelSize) ?? makePlan(fronts, panelSize, updateSize)
  plans.set(fronts, known.set(panelSize, plan))
  return plan
}

/** The entries of the factor and its work space. */
export function predictedEntries(fronts: Fronts): number {
  return planOf(fronts).entries
}

function makePlan(fronts: Fronts, panelSize: PanelSize, updateSize: PanelSize): Plan {
  const { count } = fronts
  throwIfStopped()
  const units = groupIntoUnits(fronts)
  const { firstFront } = units
  const panelAt = sharedArray(Float64Array, count + 1)
  for (let f = 0; f < count; f++) panelAt[f + 1] = panelAt[f] + panelSize(fronts, f)
  const updateAt = sharedArray(Float64Array, count)
  const waitsFor = units.cost.map(() => new Set<number>())
  const exported = waitsFor.map((_, unit) => exportsOf(fronts, units, unit))
  const panelsAt = Float64Array.from(firstFront, (f) => panelAt[f])
  const leases = new Leases()
  const slack = new Slack(
    fronts,
    units,
    exported.map(({ readers }) => readers),
  )
  const placer = new Placer(leases, slack, panelsAt)
  let entries = panelAt[count]

  waitsFor.forEach((earlier, unit) => {
    throwIfStopped()
    leases.take(panelsAt[unit], panelsAt[unit + 1], [], earlier)
    const { senders, readers } = exported[unit]
    if (senders.length > 0) {
      for (const reader of readers) waitsFor[reader].add(unit)
      const size = senders.reduce((sum, f) => sum + updateSize(fronts, f), 0)
      let at = placer.place({ unit, readers, size })
      leases.take(at, at + size, readers, earlier)
      for (const f of senders) {
        updateAt[f] = at
        at += updateSize(fronts, f)
      }
      entries = Math.max(entries, at)
    }
    slack.record(unit, earlier)
  })
  return {
    layout: { panelAt, workAt: panelAt, updateAt, stackAt: placeOnStacks(fronts, units) },
    entries,
    units,
    waitsFor,
  }
}

/** The fronts of a unit whose parents lie outside it, and the units of those parents, ascending. */
export function exportsOf({ parent }: Fronts, units: Units, unit: number): { senders: number[]; readers: number[] } {
  const { firstFront } = units
  const senders: number[] = []
  const readers = new Set<number>()
  for (let f = firstFront[unit], end = firstFront[unit + 1]; f < end; f++) {
    if (parent[f] < end) continue
    senders.push(f)
    readers.add(firstAtLeast(firstFront, unit, firstFront.length, parent[f] + 1) - 1)
  }
  return { senders, readers: [...readers].sort((a, b) => a - b) }
}
