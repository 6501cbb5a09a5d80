/**
 * A lock-free set of ranks that gives out its lowest: a tree of 32-bit words, in which bit b of word w stands for node
 * 32w + 1 + b. The nodes below the last words are the ranks, and their bits are exact. A bit above them says that
 * there may be a rank further down, and is withdrawn by the first search that finds none.
 */
export const NONE = -1

/** The node of rank 0, in a tree just deep enough for `capacity` ranks. */
function firstRankNode(capacity: number): number {
  let node = 1
  for (let width = 32; width < capacity; width *= 32) node += width
  return node
}

export function readySetWords(capacity: number): number {
  return ((firstRankNode(capacity) + capacity - 2) >> 5) + 1
}

export class ReadySet {
  readonly #words: Int32Array
  readonly #first: number
  readonly #onReappear: () => void

  /** `onReappear` is called when ranks were hidden for a moment, so that another thread's search may have missed them. */
  constructor(words: Int32Array, capacity: number, onReappear: () => void) {
    this.#words = words
    this.#first = firstRankNode(capacity)
    this.#onReappear = onReappear
  }

  add(rank: number): void {
    this.#markUpwards(this.#first + rank)
  }

  /** Removes and returns the lowest rank, or `NONE`. */
  take(): number {
    let node = 0
    for (;;) {
      const bits = Atomics.load(this.#words, node)
      if (bits === 0) {
        if (node === 0) return NONE
        this.#withdraw(node)
        node = (node - 1) >> 5
        continue
      }
      const child = 32 * node + 32 - Math.clz32(bits & -bits)
      if (child < this.#first) node = child
      else if (this.#unmark(child)) return child - this.#first
    }
  }

  #markUpwards(start: number): void {
    for (let node = start; node > 0; node = (node - 1) >> 5) {
      Atomics.or(this.#words, (node - 1) >> 5, 1 << ((node - 1) & 31))
    }
  }

  /** Clears the bit of `node`, and tells whether it was this call that did so. */
  #unmark(node: number): boolean {
    const bit = 1 << ((node - 1) & 31)
    return (Atomics.and(this.#words, (node - 1) >> 5, ~bit) & bit) !== 0
  }

  /** Clears the bit of a word that was seen empty, and sets it again if a rank has come in since. */
  #withdraw(node: number): void {
    this.#unmark(node)
    if (Atomics.load(this.#words, node) === 0) return
    this.#markUpwards(node)
    this.#onReappear()
  }
}
