import { grown } from '@cholla/io/internal'

/** Names are decoded this many at a time, which is much quicker than one by one. */
const BATCH = 1024

/** UTF-8 if it is that, and Latin-1 otherwise. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)
  } catch {
    return new TextDecoder('latin1').decode(bytes)
  }
}

/** Numbers names in the order of their arrival. It hashes their bytes, so a look-up makes no string. */
export class NameTable {
  count = 0
  /** The names, each followed by a line feed. */
  private pool: Uint8Array = new Uint8Array(256)
  private starts: Int32Array = new Int32Array(17)
  /** Open addressing, at most half full: one more than the number of a name, or 0. */
  private slots: Int32Array = new Int32Array(32)
  /** Random, so that no file can be made to collide. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 32) | 0

  /** The number of a name, or −1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    return this.slots[this.slotOf(bytes, start, end)] - 1
  }

  /** The number of a name, which is added if it is new. */
  intern(bytes: Uint8Array, start: number, end: number): number {
    if (2 * this.count === this.slots.length) this.rehash()
    const slot = this.slotOf(bytes, start, end)
    if (this.slots[slot] > 0) return this.slots[slot] - 1
    let at = this.starts[this.count]
    if (at + end - start >= this.pool.length) this.pool = grown(this.pool, 2 * (at + end - start))
    for (let k = start; k < end; k++) this.pool[at++] = bytes[k]
    this.pool[at] = 0x0a
    this.starts[++this.count] = at + 1
    this.slots[slot] = this.count
    return this.count - 1
  }

  is(index: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { pool, starts } = this
    let at = starts[index]
    if (starts[index + 1] - 1 - at !== end - start) return false
    for (let k = start; k < end; k++) if (pool[at++] !== bytes[k]) return false
    return true
  }

  name(index: number): string {
    return this.text(index, index + 1)
  }

  all(): string[] {
    const names: string[] = []
    for (let first = 0; first < this.count; first += BATCH) {
      names.push(...this.text(first, Math.min(first + BATCH, this.count)).split('\n'))
    }
    return names
  }

  private text(first: number, end: number): string {
    return decodeText(this.pool.subarray(this.starts[first], this.starts[end] - 1))
  }

  private slotOf(bytes: Uint8Array, start: number, end: number): number {
    let hash = this.seed
    for (let k = start; k < end; k++) {
      hash = Math.imul(hash ^ bytes[k], 0x9e3779b1)
      hash ^= hash >>> 15
    }
    const { slots } = this
    const mask = slots.length - 1
    let slot = hash & mask
    while (slots[slot] > 0 && !this.is(slots[slot] - 1, bytes, start, end)) slot = (slot + 1) & mask
    return slot
  }

  private rehash(): void {
    this.starts = grown(this.starts, this.slots.length + 1)
    this.slots = grown(new Int32Array(0), 2 * this.slots.length)
    for (let index = 0; index < this.count; index++) {
      this.slots[this.slotOf(this.pool, this.starts[index], this.starts[index + 1] - 1)] = index + 1
    }
  }
}
