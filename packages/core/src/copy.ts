/** Copies between typed arrays, each by the way that is fastest for its length. */
import type { Values } from './dtype.ts'

/** Below this many numbers a loop beats `set`, whose `subarray` costs an allocation. */
const SHORT_COPY = 40

/** From this many numbers on, the dearer call of `fillBytes` repays itself. */
const LONG_COPY = 256

/** A gibibyte, which Node's `Buffer` takes on every platform. */
const MAX_FILL = 2 ** 27

type Fill = (this: Uint8Array, bytes: Uint8Array) => unknown

interface Host {
  readonly Deno?: unknown
  readonly process?: { getBuiltinModule?(name: 'node:buffer'): { Buffer: { prototype: { fill: Fill } } } }
}

/**
 * `set` moves shared memory one word at a time. Filling a Node buffer with bytes is a `memcpy`, at twice the speed.
 * Deno has the method too, but as a loop.
 */
const host = globalThis as Host
const fillBytes = host.Deno ? undefined : host.process?.getBuiltinModule?.('node:buffer').Buffer.prototype.fill

export function copyNumbers(source: Values, from: number, target: Values, to: number, count: number): void {
  if (count < SHORT_COPY) for (let k = 0; k < count; k++) target[to + k] = source[from + k]
  else if (count >= LONG_COPY && count <= MAX_FILL && fillBytes && suitsFill(source, target)) {
    fillBytes.call(bytesOf(target, to, count), bytesOf(source, from, count))
  } else target.set(source.subarray(from, from + count), to)
}

/** One type of number, and just one side shared, so that the two cannot overlap. */
function suitsFill(source: Values, target: Values): boolean {
  const isOneShared = source.buffer instanceof ArrayBuffer !== target.buffer instanceof ArrayBuffer
  return isOneShared && source.constructor === target.constructor
}

function bytesOf({ buffer, byteOffset, BYTES_PER_ELEMENT: size }: Values, first: number, count: number): Uint8Array {
  return new Uint8Array(buffer, byteOffset + size * first, size * count)
}

/** Copies `count` numbers from each of four columns at once, which hides the wait for memory where they are short. */
export function copyFourColumns(
  source: Float64Array,
  from: number,
  fromLd: number,
  target: Float64Array,
  to: number,
  toLd: number,
  count: number,
): void {
  for (const end = from + count; from < end; from++, to++) {
    target[to] = source[from]
    target[to + toLd] = source[from + fromLd]
    target[to + 2 * toLd] = source[from + 2 * fromLd]
    target[to + 3 * toLd] = source[from + 3 * fromLd]
  }
}
