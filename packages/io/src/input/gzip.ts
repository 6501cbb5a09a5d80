import { UnreadableInput } from '../errors.ts'
import { CHUNK_BYTES, type Chunks, slicesOf } from './chunks.ts'

/** Unpacks gzip, into chunks that stay valid. Damage is reported by `brokenGzip`, and a failure of the source passes through. */
export type Gunzip = (packed: Chunks) => Chunks

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

export function brokenGzip(cause: unknown): UnreadableInput {
  return new UnreadableInput(
    'the gzip data is damaged or truncated. Download or compress the file again',
    'PARSE',
    cause,
  )
}

/**
 * A `DecompressionStream` unpacks all that it is given, whether or not that is read. So it gets a slice at a time, and
 * only while its reader is waiting.
 */
export async function* gunzipWithWebStreams(packed: Chunks): Chunks {
  const { readable, writable } = new DecompressionStream('gzip')
  const [reader, writer] = [readable.getReader(), writable.getWriter()]
  // The reader meets every failure of the writer.
  const ignore = (): void => {}
  async function feed(): Promise<'hungry' | 'fed'> {
    const next = await packed.next()
    await (next.done ? writer.close() : writer.write(next.value.slice())).catch(ignore)
    return next.done ? 'fed' : 'hungry'
  }
  let feeding: Promise<'hungry' | 'fed'> | undefined = Promise.resolve('hungry')
  try {
    for (;;) {
      const reading = reader.read().catch((cause) => Promise.reject(brokenGzip(cause)))
      let next: ReadableStreamReadResult<Uint8Array> | string = await Promise.race(
        feeding ? [reading, feeding] : [reading],
      )
      while (typeof next === 'string') {
        feeding = next === 'hungry' ? feed() : undefined
        next = await Promise.race(feeding ? [reading, feeding] : [reading])
      }
      if (next.done) return
      yield* slicesOf(next.value, CHUNK_BYTES)
    }
  } finally {
    reader.cancel().catch(ignore)
  }
}
