/** A private copy of a request, made without stalling the event loop as one `structuredClone` would. */
import type { Values } from '@cholla/core'
import { invalidArgument, nextTurn, tryAllocate } from '@cholla/core/internal'
import { LARGE_BYTES } from './messages.ts'

/** A few milliseconds of work, even where the pages are fresh. */
const PIECE_LENGTH = 2 ** 17

/** Copies entries `start` to `end` − 1. */
type Mover = (start: number, end: number) => void

export class Parcel {
  /** Its large arrays are zero until `fill` is done. All else is copied at once. */
  readonly contents: unknown
  readonly #unfilled: { length: number; move: Mover }[] = []
  readonly #copies = new Map<object, unknown>()

  constructor(request: object) {
    this.contents = this.#copy('', request)
  }

  async fill(signal: AbortSignal | undefined): Promise<void> {
    for (const { length, move } of this.#unfilled) {
      for (let start = 0; start < length; start += PIECE_LENGTH) {
        await nextTurn()
        signal?.throwIfAborted()
        move(start, Math.min(length, start + PIECE_LENGTH))
      }
    }
  }

  #copy(name: string, value: unknown): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') throw invalidArgument(name, 'plain data', value)
    if (typeof value !== 'object' || value === null) return value
    if (this.#copies.has(value)) return this.#copies.get(value)
    if (ArrayBuffer.isView(value) && 'length' in value) return this.#keep(value, this.#copyTyped(value as Values))
    if (Array.isArray(value) && isLongList(value)) return this.#keep(value, this.#copyList(name, value))
    const copy = this.#keep(value, Array.isArray(value) ? new Array(value.length) : {})
    for (const key in value) {
      const part = Array.isArray(value) ? `${name}[${key}]` : `${name}${name && '.'}${key}`
      Reflect.set(copy, key, this.#copy(part, Reflect.get(value, key)))
    }
    return copy
  }

  #keep<T>(original: object, copy: T): T {
    this.#copies.set(original, copy)
    return copy
  }

  #copyTyped(array: Values): Values {
    // By name, so that an array of a subclass or of another realm gives a plain one.
    const Type: new (length: number) => Values = Reflect.get(globalThis, array[Symbol.toStringTag])
    const copy = tryAllocate(array.byteLength, () => new Type(array.length))
    this.#schedule(copy, (start, end) => copy.set(array.subarray(start, end), start))
    return copy
  }

  #copyList(name: string, list: readonly unknown[]): Float64Array {
    const copy = new Float64Array(list.length)
    this.#schedule(copy, (start, end) => {
      for (let k = start; k < end; k++) {
        const entry = list[k]
        if (typeof entry !== 'number') throw invalidArgument(`${name}[${k}]`, 'a number', entry)
        copy[k] = entry
      }
    })
    return copy
  }

  #schedule({ length, byteLength }: Values, move: Mover): void {
    if (byteLength > LARGE_BYTES) this.#unfilled.push({ length, move })
    else move(0, length)
  }
}

/** Such a list travels as a `Float64Array`. */
function isLongList(list: readonly unknown[]): boolean {
  return list.length > 1000 && typeof list[0] === 'number'
}
