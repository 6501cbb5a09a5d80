/** Every input becomes a stream of byte chunks. A chunk is valid only until the next one is asked for. */
import { invalidArgument } from '@cholla/core/internal'
import { unlessAborted } from './abort.ts'

/** The content of a file: its text, its bytes, a `File` or `Blob`, or bytes in chunks, such as the `body` of a response. */
export type MatrixSource =
  | string
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Iterable<Uint8Array>
  | AsyncIterable<Uint8Array>
  | ReadableStream<Uint8Array>

export type Chunks = AsyncGenerator<Uint8Array, void>

/** Large enough to hide the cost of awaiting a chunk, and small enough to stay in the cache while it is parsed. */
export const CHUNK_BYTES: number = 2 ** 18

/** The bytes of a file, and how many there are. The size of a stream is infinite until it is known. */
export interface Input {
  readonly chunks: Chunks
  size: number
}

export function inputOf(source: MatrixSource, signal?: AbortSignal): Input {
  if (typeof source === 'string') return inputOf(new TextEncoder().encode(source))
  if (source instanceof ArrayBuffer) return inputOf(new Uint8Array(source))
  if (ArrayBuffer.isView(source)) return { chunks: chunksOf([source]), size: source.byteLength }
  if (typeof source === 'object' && source !== null) {
    const size = Number.POSITIVE_INFINITY
    if ('getReader' in source)
      return {
        chunks: chunksOf(
          iterableOf(() => source),
          signal,
        ),
        size,
      }
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return { chunks: chunksOf(source, signal), size }
    if ('stream' in source)
      return {
        chunks: chunksOf(
          iterableOf(() => source.stream()),
          signal,
        ),
        size: source.size,
      }
  }
  throw invalidArgument('source', 'text, bytes, a Blob, or a stream of bytes', source)
}

export async function* chunksOf(source: Iterable<unknown> | AsyncIterable<unknown>, signal?: AbortSignal): Chunks {
  const pieces = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]()
  try {
    for (;;) {
      const { done, value: piece } = await unlessAborted(pieces.next(), signal)
      if (done) return
      if (!ArrayBuffer.isView(piece)) throw invalidArgument('Each chunk of source', 'a Uint8Array', piece)
      yield* slicesOf(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength), CHUNK_BYTES)
    }
  } finally {
    // A source that has stalled may never answer, and a failure to close must not hide what ended the reading.
    Promise.resolve(pieces.return?.()).catch(() => {})
  }
}

export function* slicesOf(bytes: Uint8Array, length: number): Generator<Uint8Array, void> {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length)
}

/** Not every browser can iterate over a web stream by itself. */
function iterableOf(open: () => ReadableStream<Uint8Array>): AsyncIterable<unknown> {
  return {
    [Symbol.asyncIterator](): AsyncIterator<unknown> {
      const reader = open().getReader()
      return { next: () => reader.read(), return: () => reader.cancel().then(() => ({ done: true, value: undefined })) }
    },
  }
}

/** The first `count` bytes, or all if there are fewer, and a stream that still begins with them. It closes nothing. */
export async function peek(chunks: Chunks, count: number): Promise<[head: Uint8Array, whole: Chunks]> {
  const head = new Uint8Array(count)
  let beyond = new Uint8Array(0)
  let length = 0
  while (length < count) {
    const next = await chunks.next()
    if (next.done) break
    beyond = next.value.slice(count - length)
    head.set(next.value.subarray(0, count - length), length)
    length += next.value.length
  }
  return [head.subarray(0, length), prepend([head.subarray(0, length), beyond], chunks)]
}

async function* prepend(first: Uint8Array[], rest: Chunks): Chunks {
  yield* first
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value
}
