import type { Arena } from '../portable/arena.ts'

export const NONE = -1

/** Losses are told apart from −2 to about 30 times the mean weight of a vertex, in steps of 1/16 to 1/32 of it. */
const BUCKETS = 1024
const BUCKET_OF_ZERO = 64
const MEAN_WEIGHT_BITS = 5

/** Vertices by what a move would add to the separator. Among equals the latest comes first, so moves stay together. */
export class MoveQueue {
  private readonly first: Int32Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  private readonly loss: Int32Array
  private shift: number = 0
  /** No bucket outside this range holds a vertex. */
  private lowest: number = BUCKETS
  private highest: number = 0

  constructor(n: number, arena: Arena) {
    this.first = arena.take(BUCKETS).fill(NONE)
    this.next = arena.take(n)
    this.previous = arena.take(n)
    this.loss = arena.take(n)
  }

  /** Empties the queue, for vertices of the given mean weight. */
  reset(meanWeight: number): void {
    const { first, highest } = this
    for (let bucket = this.lowest; bucket <= highest; bucket++) first[bucket] = NONE
    this.lowest = BUCKETS
    this.highest = 0
    this.shift = Math.max(0, 32 - Math.clz32(meanWeight) - MEAN_WEIGHT_BITS)
  }

  add(v: number, loss: number): void {
    const bucket = this.bucketOf(loss)
    const after = this.first[bucket]
    this.loss[v] = loss
    this.next[v] = after
    this.previous[v] = NONE
    if (after !== NONE) this.previous[after] = v
    this.first[bucket] = v
    if (bucket < this.lowest) this.lowest = bucket
    if (bucket > this.highest) this.highest = bucket
  }

  lower(v: number, amount: number): void {
    const before = this.previous[v]
    const after = this.next[v]
    if (after !== NONE) this.previous[after] = before
    if (before !== NONE) this.next[before] = after
    else this.first[this.bucketOf(this.loss[v])] = after
    this.add(v, this.loss[v] - amount)
  }

  /** Removes a vertex of the least loss, or gives `NONE`. */
  take(): number {
    const { first, highest } = this
    let bucket = this.lowest
    while (bucket <= highest && first[bucket] === NONE) bucket++
    this.lowest = bucket
    if (bucket > highest) return NONE
    const v = first[bucket]
    const after = this.next[v]
    first[bucket] = after
    if (after !== NONE) this.previous[after] = NONE
    return v
  }

  private bucketOf(loss: number): number {
    return Math.max(0, Math.min(BUCKETS - 1, (loss >> this.shift) + BUCKET_OF_ZERO))
  }
}
