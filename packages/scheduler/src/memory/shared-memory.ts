import { tryAllocate } from '@cholla/core/internal'
import { addBallast } from './ballast.ts'
import { objectsIn } from './reach.ts'

/** A constructor such as `Float64Array`, whose arrays are `T`. */
interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number
  readonly prototype: T
  new (length: number): unknown
  new (buffer: SharedArrayBuffer): unknown
}

const WORDS_PER_CACHE_LINE = 16

/** Whether this realm can share memory. A browser page can only when it is cross-origin isolated. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false
}

/** `length` zeros that helpers can read and write, or an ordinary array where there is no shared memory. */
export function sharedArray<T extends ArrayBufferView>(Type: ArrayType<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT
  return tryAllocate(bytes, () => {
    if (!canShareMemory()) return new Type(length) as T
    const buffer = new SharedArrayBuffer(bytes)
    addBallast(buffer)
    return new Type(buffer) as T
  })
}

/** Shared arrays of the given lengths on one buffer, each a cache line away from the next. */
export function sharedSections(lengths: readonly number[]): Int32Array[] {
  const total = lengths.reduce((sum, length) => sum + length + WORDS_PER_CACHE_LINE, 0)
  const words = sharedArray(Int32Array, total)
  let next = 0
  return lengths.map((length) => {
    const start = next
    next += length + WORDS_PER_CACHE_LINE
    return words.subarray(start, start + length)
  })
}

export function isShared(array: ArrayBufferView): boolean {
  return isSharedBuffer(array.buffer)
}

export function isSharedBuffer(value: unknown): value is SharedArrayBuffer {
  return canShareMemory() && value instanceof SharedArrayBuffer
}

/** The buffers that a clone of `value` would hold. */
export function buffersIn(value: object): ArrayBufferLike[] {
  return [...objectsIn(value)].filter((item) => isSharedBuffer(item) || item instanceof ArrayBuffer)
}
