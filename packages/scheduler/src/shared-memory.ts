import { tryAllocate } from '@cholla/core/internal'

/** A constructor such as `Float64Array`, whose arrays are `T`. */
interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number
  readonly prototype: T
  new (length: number): unknown
  new (buffer: SharedArrayBuffer): unknown
}

const WORDS_PER_CACHE_LINE = 16

/** Smaller buffers get no ballast: the ordinary garbage that comes with them brings collections often enough. */
const BALLAST_FROM_BYTES = 16_384

/**
 * The engine does not count shared memory when it decides to collect garbage, so dropped buffers pile up. It does
 * count an ordinary buffer of the same size, which lives as long as the shared one and, never touched, takes no pages.
 */
const ballast = new WeakMap<SharedArrayBuffer, ArrayBuffer>()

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
  return canShareMemory() && array.buffer instanceof SharedArrayBuffer
}

function addBallast(buffer: SharedArrayBuffer): void {
  if (buffer.byteLength < BALLAST_FROM_BYTES || ballast.has(buffer)) return
  try {
    ballast.set(buffer, new ArrayBuffer(buffer.byteLength))
  } catch {
    // Address space is short. The buffer works without ballast, and is only freed later.
  }
}

/** Gives ballast in this thread to every shared buffer in `value`, which has come from another thread. */
export function addBallastWithin(value: unknown, seen: Set<object> = new Set()): void {
  if (typeof value !== 'object' || value === null || seen.has(value)) return
  seen.add(value)
  if (value instanceof SharedArrayBuffer) addBallast(value)
  else if (ArrayBuffer.isView(value)) addBallastWithin(value.buffer, seen)
  else {
    const parts = value instanceof Map || value instanceof Set ? value.values() : Object.values(value)
    for (const part of parts) addBallastWithin(part, seen)
  }
}
