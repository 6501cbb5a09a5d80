/** Ways for an array to outlive its arena. */
import { sharedArray } from '@cholla/scheduler/internal'
import { allocateIndices } from '@cholla/sparse/internal'

export function plainCopy(indices: Int32Array): Int32Array {
  const copy = allocateIndices(indices.length)
  copy.set(indices)
  return copy
}

/** A copy that every thread can read. */
export function sharedCopy(indices: ArrayLike<number>): Int32Array {
  const copy = sharedArray(Int32Array, indices.length)
  copy.set(indices)
  return copy
}
