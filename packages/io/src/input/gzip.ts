import { UnreadableInput } from '../errors.ts'
import { type Chunks, drain } from './chunks.ts'

/** Unpacks gzip. Damage is reported by `brokenGzip`, and a failure of the source passes through. */
export type Gunzip = (packed: Chunks) => Chunks

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

export function brokenGzip(cause: unknown): UnreadableInput {
  return new UnreadableInput('the gzip data is damaged or truncated. Download or compress the file again', { cause })
}

export async function* gunzipWithWebStreams(packed: Chunks): Chunks {
  let sourceFailed = false
  const source = new ReadableStream<BufferSource>({
    async pull(controller) {
      try {
        const next = await packed.next()
        if (next.done) controller.close()
        else controller.enqueue(next.value.slice())
      } catch (error) {
        sourceFailed = true
        throw error
      }
    },
  })
  try {
    yield* drain(source.pipeThrough(new DecompressionStream('gzip')))
  } catch (error) {
    throw sourceFailed ? error : brokenGzip(error)
  }
}
