import { allocateIndices } from '@cholla/sparse/internal'
import { runningSum } from './adjacency.ts'

/** The positions of `counts` by rising value, and equals in their own order. Linear in the length and the largest. */
export function ascendingOrder(counts: Int32Array): Int32Array {
  let largest = 0
  for (let k = 0; k < counts.length; k++) largest = Math.max(largest, counts[k])
  const ends = allocateIndices(largest + 1)
  for (let k = 0; k < counts.length; k++) ends[counts[k]]++
  runningSum(ends)
  const order = allocateIndices(counts.length)
  for (let k = counts.length - 1; k >= 0; k--) order[--ends[counts[k]]] = k
  return order
}
