/** The queue of the pivots that a column still has to meet. */
import { allocateIndices } from '@cholla/sparse/internal'

/** Integers, the least first. */
export class Heap {
  size = 0
  readonly #keys: Int32Array

  constructor(capacity: number) {
    this.#keys = allocateIndices(capacity)
  }

  push(key: number): void {
    const keys = this.#keys
    let at = this.size++
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) keys[at] = keys[(at - 1) >> 1]
    keys[at] = key
  }

  pop(): number {
    const keys = this.#keys
    const top = keys[0]
    const key = keys[--this.size]
    let at = 0
    for (let child = 1; child < this.size; at = child, child = 2 * at + 1) {
      if (child + 1 < this.size && keys[child + 1] < keys[child]) child++
      if (keys[child] >= key) break
      keys[at] = keys[child]
    }
    keys[at] = key
    return top
  }
}
