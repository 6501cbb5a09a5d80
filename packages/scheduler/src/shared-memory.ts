import { tryAllocate } from '@cholla/core/internal'
import { objectsIn } from './reach.ts'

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

/** Well above the 64 MiB of new buffers at which V8 starts a collection. */
const PROMPT_BYTES = 2 ** 28

/** After this long without work, a worker lets go of the memory of its last jobs. Within a loop it never gets there. */
const IDLE_MILLISECONDS = 1000

let idleTimer: ReturnType<typeof setTimeout> | undefined

/**
 * The engine does not count shared memory when it decides to collect garbage, so dropped buffers pile up. It does
 * count an ordinary buffer of the same size, which lives as long as the shared one and, never touched, takes no pages.
 */
const ballast = new WeakMap<SharedArrayBuffer, ArrayBuffer | undefined>()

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

/** Every thread that holds a buffer must do this for itself. */
export function addBallast(buffer: SharedArrayBuffer): void {
  if (buffer.byteLength >= BALLAST_FROM_BYTES) ballast.set(buffer, untouchedBuffer(buffer.byteLength))
}

/** Makes the engine collect garbage soon after the last such call, in a worker that is idle and so would not. */
export function collectWhenIdle(): void {
  clearTimeout(idleTimer)
  idleTimer = setTimeout(() => untouchedBuffer(PROMPT_BYTES), IDLE_MILLISECONDS)
}

function untouchedBuffer(bytes: number): ArrayBuffer | undefined {
  try {
    // A resizable buffer gets pages of its own from the system. A plain one may get used memory, and must zero it.
    return Reflect.construct(ArrayBuffer, [bytes, { maxByteLength: bytes }])
  } catch {
    // Address space is short. All works without ballast, and memory is only freed later.
    return undefined
  }
}

/** The buffers that a clone of `value` would hold. */
export function buffersIn(value: object): ArrayBufferLike[] {
  return [...objectsIn(value)].filter((item) => isSharedBuffer(item) || item instanceof ArrayBuffer)
}
