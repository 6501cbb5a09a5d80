/**
 * V8 posts the extent of a typed array in 32 bits. On a buffer of 4 GiB or more it arrives cut short with no error, or not
 * at all. The buffer arrives whole. So such an array goes as a description, and is made anew at the other end.
 */
import type { Values } from '@cholla/core'
import { objectsIn } from './reach.ts'

const POSTABLE_BYTES = 2 ** 32

interface Description {
  readonly type: string
  readonly parameters: readonly [buffer: ArrayBufferLike, byteOffset: number, length: number]
}

export interface Wrapped<T> {
  readonly value: T
  readonly descriptions: readonly Description[]
}

export function wrap<T>(value: T): Wrapped<T> {
  const described = new Map<unknown, Description>()
  for (const item of objectsIn([value])) {
    if (!ArrayBuffer.isView(item) || item.buffer.byteLength < POSTABLE_BYTES) continue
    const { buffer, byteOffset, length = item.byteLength, [Symbol.toStringTag]: type } = item as Values
    described.set(item, { type, parameters: [buffer, byteOffset, length] })
  }
  return { value: replaced(value, described), descriptions: [...described.values()] }
}

export function unwrap<T>({ value, descriptions }: Wrapped<T>): T {
  const made = ({ type, parameters }: Description): unknown =>
    Reflect.construct(Reflect.get(globalThis, type), parameters)
  return replaced(value, new Map(descriptions.map((description) => [description, made(description)])))
}

/** `value` with some objects replaced. What holds them is copied. */
function replaced<T>(value: T, replacements: ReadonlyMap<unknown, unknown>): T {
  if (replacements.size === 0) return value
  const copies = new Map(replacements)
  const copyOf = (item: unknown): unknown => {
    if (copies.has(item)) return copies.get(item)
    const begin = <Copy>(copy: Copy): Copy => copies.set(item, copy).get(item) as Copy
    if (item instanceof Map) {
      const copy = begin(new Map())
      for (const [key, part] of item) copy.set(key, copyOf(part))
    } else if (item instanceof Set) {
      const copy = begin(new Set())
      for (const part of item) copy.add(copyOf(part))
    } else if (Array.isArray(item) || Object.prototype.toString.call(item) === '[object Object]') {
      const copy = begin(Array.isArray(item) ? [] : {})
      for (const [key, part] of Object.entries(item as object)) Reflect.set(copy, key, copyOf(part))
    }
    return copies.get(item) ?? item
  }
  return copyOf(value) as T
}
