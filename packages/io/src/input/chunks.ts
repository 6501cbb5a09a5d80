/** Every input becomes a stream of byte chunks. A chunk is valid only until the next one is asked for. */
import { invalidArgument } from '@cholla/core/internal'

/** The content of a file: its text, its bytes, or its bytes in chunks, such as the `body` of a response. */
export type MatrixSource =
  string | Uint8Array | ArrayBuffer | Iterable<Uint8Array> | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>

export type Chunks = AsyncGenerator<Uint8Array, void>

/** Large enough to hide the cost of awaiting a chunk, and small enough to stay in the cache while it is parsed. */
export const CHUNK_BYTES: number = 2 ** 18

export async function* chunksOf(source: MatrixSource): Chunks {
  for await (const piece of piecesOf(source)) {
    if (!ArrayBuffer.isView(piece)) throw invalidArgument('Each chunk of source', 'a Uint8Array', piece)
    const bytes = new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength)
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES)
  }
}

function piecesOf(source: MatrixSource): Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof source === 'string') return [new TextEncoder().encode(source)]
  if (source instanceof ArrayBuffer) return [new Uint8Array(source)]
  if (ArrayBuffer.isView(source)) return [source]
  if (typeof source === 'object' && source !== null) {
    if ('getReader' in source) return drain(source)
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source
  }
  throw invalidArgument('source', 'text, bytes, or a stream of bytes', source)
}

/** Iterates over a web stream, which not every browser can do by itself. */
export async function* drain(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value
  } finally {
    // Cancelling a failed stream repeats its error, which must not hide the one that ended the reading.
    await reader.cancel().catch(() => {})
  }
}

/** The first `count` bytes, or all if there are fewer, and a stream that still begins with them. */
export async function peek(chunks: Chunks, count: number): Promise<[head: Uint8Array, whole: Chunks]> {
  const head = new Uint8Array(count)
  const taken: Uint8Array[] = []
  let length = 0
  while (length < count) {
    const next = await chunks.next()
    if (next.done) break
    taken.push(next.value.slice())
    head.set(next.value.subarray(0, count - length), length)
    length += next.value.length
  }
  return [head.subarray(0, length), prepend(taken, chunks)]
}

async function* prepend(first: Uint8Array[], rest: Chunks): Chunks {
  yield* first
  yield* rest
}
