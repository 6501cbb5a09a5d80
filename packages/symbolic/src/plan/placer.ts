/** Chooses where the update matrices of a unit wait, so that the reuse of that memory seldom holds a thread up. */
import { firstAtLeast } from '@cholla/core/internal'
import type { Leases } from './leases.ts'
import type { Slack } from './slack.ts'

/** To spare a wait, the array may outgrow L by 1/16, or a small one by 2/3 and up to `SMALL_EXTRA` entries. */
const EXTRA_SHARE = 1 / 16
const SMALL_EXTRA_SHARE = 2 / 3
const SMALL_EXTRA = 2 ** 20

/** The update matrices that a unit leaves for later ones. */
export interface Parcel {
  readonly unit: number
  /** Ascending. */
  readonly readers: readonly number[]
  readonly size: number
}

export class Placer {
  /** Where L ends, and how far beyond it a parcel may go by choice. */
  private readonly end: number
  private readonly limit: number
  private cursor = 0

  /** The panels of unit u lie from `panelsAt[u]` to `panelsAt[u + 1]`. */
  constructor(
    private readonly leases: Leases,
    private readonly slack: Slack,
    private readonly panelsAt: Float64Array,
  ) {
    this.end = panelsAt[panelsAt.length - 1]
    this.limit = this.end + Math.max(EXTRA_SHARE * this.end, Math.min(SMALL_EXTRA_SHARE * this.end, SMALL_EXTRA))
  }

  place(parcel: Parcel): number {
    const { unit, readers, size } = parcel
    // L must not reach the matrices until their last reader has finished.
    const floor = this.panelsAt[readers[readers.length - 1] + 1]
    const inRing = this.nextInRing(parcel, floor)
    if (inRing !== undefined) return this.harmless(parcel, inRing) ?? this.harmless(parcel, floor) ?? inRing
    return this.harmless(parcel, floor) ?? this.leases.findRoom(floor, size, (reader) => reader < unit)
  }

  /**
   * Goes round the upper half of what L has yet to fill, so that memory is reused as late as possible. Gives no address
   * to what is too large or must live too long.
   */
  private nextInRing({ unit, size }: Parcel, floor: number): number | undefined {
    const { leases, end } = this
    const start = Math.ceil((this.panelsAt[unit + 1] + end) / 2)
    if (floor > start) return undefined
    const isEarlier = (reader: number): boolean => reader < unit
    let at = leases.findRoom(Math.max(start, this.cursor), size, isEarlier)
    if (at + size > end) at = leases.findRoom(start, size, isEarlier)
    if (at + size > end) return undefined
    this.cursor = at + size
    return at
  }

  /** The lowest address from `floor` on whose use, and later reuse by L, leaves the critical path as it is. */
  private harmless(parcel: Parcel, floor: number): number | undefined {
    const { unit, size } = parcel
    const mayFollow = (reader: number): boolean => reader < unit && this.slack.mayWait(unit, reader)
    for (let from = floor; ; ) {
      const at = this.leases.findRoom(from, size, mayFollow)
      if (at + size > this.limit) return undefined
      from = this.pastUrgentPanels(parcel, at)
      if (from === at) return at
    }
  }

  /** The end of the last panel under a parcel at `at` that cannot wait for its readers, or else `at`. */
  private pastUrgentPanels({ readers, size }: Parcel, at: number): number {
    const { panelsAt, slack } = this
    const last = firstAtLeast(panelsAt, 0, panelsAt.length - 1, at + size) - 1
    for (let owner = last; owner >= 0 && panelsAt[owner + 1] > at; owner--) {
      if (!readers.every((reader) => slack.mayWait(owner, reader))) return panelsAt[owner + 1]
    }
    return at
  }
}
