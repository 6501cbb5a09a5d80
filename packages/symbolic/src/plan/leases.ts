/** A range of the array that holds, or held, the update matrices of one unit. */
interface Lease {
  readonly start: number
  readonly end: number
  /** The units that read it, ascending. */
  readonly readers: readonly number[]
}

/**
 * Plans the reuse of memory among units that are placed in postorder but may run in any order. Whoever takes over a
 * range must wait for those who read its last contents.
 */
export class Leases {
  /** Disjoint, and ascending. */
  readonly #leases: Lease[] = []

  /** The lowest address from `floor` on where `size` entries have no readers but those that pass `mayFollow`. */
  findRoom(floor: number, size: number, mayFollow: (reader: number) => boolean): number {
    const leases = this.#leases
    let start = floor + (floor % 2)
    for (let k = this.#firstEndingAfter(start); k < leases.length && leases[k].start < start + size; k++) {
      const { end, readers } = leases[k]
      if (!readers.every(mayFollow)) start = end
    }
    return start
  }

  /** Takes over a range, to be read by `readers`, and adds those who must finish with it first to `waitsFor`. */
  take(start: number, end: number, readers: readonly number[], waitsFor: Set<number>): void {
    const leases = this.#leases
    const first = this.#firstEndingAfter(start)
    let next = first
    for (; next < leases.length && leases[next].start < end; next++) {
      for (const reader of leases[next].readers) waitsFor.add(reader)
    }
    const replacements: Lease[] = []
    if (next > first && leases[first].start < start) replacements.push({ ...leases[first], end: start })
    if (readers.length > 0) replacements.push({ start, end, readers })
    if (next > first && leases[next - 1].end > end) replacements.push({ ...leases[next - 1], start: end })
    leases.splice(first, next - first, ...replacements)
  }

  #firstEndingAfter(address: number): number {
    let [low, high] = [0, this.#leases.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (this.#leases[middle].end > address) high = middle
      else low = middle + 1
    }
    return low
  }
}
