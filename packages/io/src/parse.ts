/** From the bytes of a file to its matrix: unpacks, opens an archive, and lets the content choose the reader. */
import { ChollaError, type DType, type Matrix, type ProgressListener } from '@cholla/core'
import { readArchive } from './archive.ts'
import { atLine, UnreadableInput } from './errors.ts'
import { interruptible } from './input/abort.ts'
import { type Chunks, type Input, inputOf, type MatrixSource, peek } from './input/chunks.ts'
import { type Gunzip, gunzipWithWebStreams, isGzip } from './input/gzip.ts'
import { isTar, TAR_BLOCK } from './input/tar.ts'
import { unpackWithin } from './limits.ts'
import { checkReadOptions, type ReadOptions } from './read-options.ts'
import { readText } from './read-text.ts'

/** How far to look for damage, which takes a fraction of a second. */
const MAX_BYTES_AHEAD = 2 ** 27

/** Reads a Matrix Market, Harwell-Boeing or Rutherford-Boeing file or a table, plain, gzipped or in a tar archive. */
export function parseMatrix<D extends DType = DType>(
  source: MatrixSource,
  options: ReadOptions<D> = {},
): Promise<Matrix<D>> {
  return parseInput((signal) => inputOf(source, signal), gunzipWithWebStreams, options)
}

export async function parseInput<D extends DType>(
  open: (signal: AbortSignal | undefined) => Input,
  gunzip: Gunzip,
  options: ReadOptions<D>,
): Promise<Matrix<D>> {
  checkReadOptions(options)
  const input = open(options.signal)
  let bytesRead = 0
  async function* counted(): Chunks {
    for await (const chunk of input.chunks) {
      bytesRead += chunk.length
      yield chunk
    }
  }
  const watched = { ...options, onProgress: rising(options.onProgress) }
  let content: Chunks | undefined
  let isPacked = false
  try {
    const [head, whole] = await peek(counted(), 2)
    isPacked = isGzip(head)
    content = interruptible(isPacked ? unpackWithin(options.maxUnpackedBytes, gunzip, whole) : whole, options.signal)
    const matrix = await readContent(content, watched, () => bytesRead / input.size)
    options.onProgress?.({ phase: 'read', fraction: 1 })
    return matrix as Matrix<D>
  } catch (caught) {
    const error = atLine(1, caught)
    const isSuspect = isPacked && error instanceof ChollaError && error.code === 'PARSE'
    throw isSuspect && content ? (atLine(error.line ?? 1, await damageAhead(content)) ?? error) : error
  } finally {
    await content?.return()
    await input.chunks.return()
  }
}

async function readContent(content: Chunks, options: ReadOptions, share: () => number): Promise<Matrix> {
  const [head, whole] = await peek(content, TAR_BLOCK)
  if (!isTar(head)) return readText(whole, options, share)
  return readArchive(whole, options.member, (file) => readText(file, { ...options, member: undefined }, share))
}

/** Passes on only what rises and is short of the end, since an archive may have a second file read after the first. */
function rising(onProgress: ProgressListener | undefined): ProgressListener {
  let reached = -1
  return (progress) => {
    if (!(progress.fraction > reached && progress.fraction < 1)) return
    reached = progress.fraction
    onProgress?.(progress)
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
