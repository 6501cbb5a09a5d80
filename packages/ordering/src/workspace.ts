import { ChollaError } from '@cholla/core'
import { MAX_INDEX } from '@cholla/core/internal'
import { allocateIndices } from '@cholla/sparse/internal'

/** Refuses an array whose positions would not fit in 32-bit indices. `what` names its entries. */
export function checkIndexable(what: string, length: number): void {
  if (length <= MAX_INDEX) return
  throw new ChollaError(
    'TOO_LARGE',
    `${what} would take ${length} indices, above the limit of ${MAX_INDEX}. Use a smaller problem`,
  )
}

/**
 * Temporary index arrays that successive steps cut from the same memory. The first touch of a fresh page costs more
 * than most steps of an analysis spend on it.
 */
export class Workspace {
  /** What is left of the arrays that were given back. */
  private readonly spare: Int32Array[] = []

  /** An array of arbitrary contents. */
  take(length: number): Int32Array {
    const at = this.spare.findIndex((block) => block.length >= length)
    if (at < 0) return allocateIndices(length)
    const block = this.spare[at]
    this.spare[at] = block.subarray(length)
    return block.subarray(0, length)
  }

  /** Offers arrays that their owner no longer uses to later calls of `take`. */
  give(...arrays: Int32Array[]): void {
    this.spare.push(...arrays)
  }
}
