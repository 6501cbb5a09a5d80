import { MAX_INDEX } from '@cholla/core/internal'
import { allocateIndices } from '@cholla/sparse/internal'

/** Temporary index arrays on a stack, so that the many subgraphs of a dissection all work in the same memory. */
export class Arena {
  private block: Int32Array
  /** The height of the stack. Setting it back to an earlier value frees all that was taken since. */
  used = 0

  constructor(capacity: number) {
    this.block = allocateIndices(Math.min(capacity, MAX_INDEX))
  }

  /** An array of arbitrary contents. */
  take(length: number): Int32Array {
    if (this.used + length > this.block.length) {
      // Arrays in use keep the old block alive, and every earlier height lies within the new one.
      this.block = allocateIndices(Math.max(length, Math.min(2 * this.block.length, MAX_INDEX)))
      this.used = 0
    }
    const first = this.used
    this.used += length
    return this.block.subarray(first, this.used)
  }
}
