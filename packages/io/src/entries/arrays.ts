/** Arrays that grow with what a file holds, not with what it claims. */
import { tryAllocate } from '@cholla/core/internal'

/** Room is made in steps of this factor, so a false size line wastes little and a true one costs few copies. */
const GROWTH = 8

/** Up to this many entries get their room at once. */
const FIRST_CAPACITY = 2 ** 16

/** The steps are counted back from `claimed`, so that the last one fits exactly and the copies before it are small. */
export function nextCapacity(count: number, claimed: number): number {
  let capacity = claimed
  while (capacity > Math.max(FIRST_CAPACITY, GROWTH * count)) capacity = Math.ceil(capacity / GROWTH)
  return capacity
}

/** A copy of `array` with room for `length` numbers. */
export function grown<A extends Uint8Array | Int32Array | Float64Array>(array: A, length: number): A {
  const type = array.constructor as new (length: number) => A
  const larger = tryAllocate(length * array.BYTES_PER_ELEMENT, () => new type(length))
  larger.set(array)
  return larger
}

/** Real `values` as complex ones. */
export function withImaginaryZeros(values: Float64Array): Float64Array {
  const pairs = grown(new Float64Array(0), 2 * values.length)
  for (let k = 0; k < values.length; k++) pairs[2 * k] = values[k]
  return pairs
}
