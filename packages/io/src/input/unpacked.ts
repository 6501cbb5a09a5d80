/** What every reader does around its own format: unpacks, heeds the signal, and closes the input. */
import { ChollaError } from '@cholla/core'
import { atLine, UnreadableInput } from '../errors.ts'
import type { ReadOptions } from '../read-options.ts'
import { interruptible } from './abort.ts'
import { type Chunks, type Input, peek } from './chunks.ts'
import { type Gunzip, isGzip } from './gzip.ts'
import { unpackWithin } from './unpack-limit.ts'

/** How far to look for damage, which takes a fraction of a second. */
const MAX_BYTES_AHEAD = 2 ** 27

export type Opener = (signal: AbortSignal | undefined) => Input

/** `read` gets the content, and a function that tells how much of the input has been taken. */
export async function readUnpacked<T>(
  open: Opener,
  gunzip: Gunzip,
  options: Pick<ReadOptions, 'maxUnpackedBytes' | 'signal'>,
  read: (content: Chunks, share: () => number) => Promise<T>,
): Promise<T> {
  const input = open(options.signal)
  let bytesRead = 0
  async function* counted(): Chunks {
    for await (const chunk of input.chunks) {
      bytesRead += chunk.length
      yield chunk
    }
  }
  let content: Chunks | undefined
  let isPacked = false
  try {
    const [head, whole] = await peek(counted(), 2)
    isPacked = isGzip(head)
    content = interruptible(isPacked ? unpackWithin(options.maxUnpackedBytes, gunzip, whole) : whole, options.signal)
    return await read(content, () => bytesRead / input.size)
  } catch (caught) {
    const error = atLine(1, caught)
    const isSuspect = isPacked && error instanceof ChollaError && error.code === 'PARSE'
    throw isSuspect && content ? (atLine(error.line ?? 1, await damageAhead(content)) ?? error) : error
  } finally {
    await content?.return()
    await input.chunks.return()
  }
}

/** Damaged gzip unpacks to nonsense well before its checksum fails, so a bad line may be only a symptom. */
async function damageAhead(content: Chunks): Promise<UnreadableInput | undefined> {
  let bytes = 0
  try {
    for await (const chunk of content) {
      bytes += chunk.length
      if (bytes > MAX_BYTES_AHEAD) break
    }
    return undefined
  } catch (error) {
    return error instanceof UnreadableInput && error.code === 'PARSE' ? error : undefined
  }
}
