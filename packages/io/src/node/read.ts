import { type FileHandle, open } from 'node:fs/promises'
import { ChollaError, type DType, type Matrix } from '@cholla/core'
import { CHUNK_BYTES, type Chunks, chunksOf, type Input, inputOf } from '../input/chunks.ts'
import { brokenGzip, type Gunzip } from '../input/gzip.ts'
import type { Opener } from '../input/unpacked.ts'
import { parseInput } from '../parse.ts'
import type { ReadOptions } from '../read-options.ts'
import { checkedPath, fileError } from './paths.ts'

/**
 * Reads a Matrix Market, Harwell-Boeing or Rutherford-Boeing file or a table, plain, gzipped or in a tar archive.
 * In place of a path it takes a stream, such as `process.stdin`.
 */
export async function readMatrix<D extends DType = DType>(
  path: string | URL | AsyncIterable<Uint8Array>,
  options: ReadOptions<D> = {},
): Promise<Matrix<D>> {
  return readPath(path, (open, gunzip) => parseInput(open, gunzip, options))
}

/** Gives a file or a stream to `parse`, and names the file in an error about its content. */
export async function readPath<T>(
  path: string | URL | AsyncIterable<Uint8Array>,
  parse: (open: Opener, gunzip: Gunzip) => Promise<T>,
): Promise<T> {
  if (typeof path === 'object' && path !== null && Symbol.asyncIterator in path) {
    return parse((signal) => inputOf(path, signal), gunzipWithZlib)
  }
  const file = checkedPath(path)
  try {
    return await parse((signal) => fileInput(file, signal), gunzipWithZlib)
  } catch (error) {
    if (!(error instanceof ChollaError) || error.line === undefined) throw error
    throw new ChollaError(error.code, `Cannot read ${file}. ${error.message}`, { line: error.line, cause: error.cause })
  }
}

export function fileInput(file: string, signal: AbortSignal | undefined): Input {
  const chunks = fileChunks(file, (size) => {
    input.size = size
  })
  const input = { chunks: chunksOf(chunks, signal), size: Number.POSITIVE_INFINITY }
  return input
}

/** Two buffers take turns: the system fills one while the other is parsed. */
async function* fileChunks(file: string, onSize: (size: number) => void): Chunks {
  let handle: FileHandle | undefined
  try {
    handle = await open(file)
    const buffers = [new Uint8Array(CHUNK_BYTES), new Uint8Array(CHUNK_BYTES)]
    let reading = handle.read(buffers[0], 0, CHUNK_BYTES)
    const [stats] = await Promise.all([handle.stat(), reading])
    if (stats.isFile()) onSize(stats.size)
    for (let turn = 1; ; turn = 1 - turn) {
      const { buffer, bytesRead } = await reading
      if (bytesRead === 0) return
      reading = handle.read(buffers[turn], 0, CHUNK_BYTES)
      // A failure is met at the next turn, and does not matter if the parser stops before that.
      reading.catch(() => {})
      yield buffer.subarray(0, bytesRead)
    }
  } catch (error) {
    throw fileError('read', file, error)
  } finally {
    // Closing waits for the read in progress, which on a pipe may never end.
    handle?.close().catch(() => {})
  }
}

/** Node's `DecompressionStream` is slower than this, and unpacks far ahead of its reader. */
async function* gunzipWithZlib(packed: Chunks): Chunks {
  const { pipeline } = process.getBuiltinModule('node:stream')
  const { createGunzip } = process.getBuiltinModule('node:zlib')
  try {
    // A failure of either stage reaches the reader of the last one, which leaves nothing for the callback to do.
    yield* chunksOf(pipeline(copiesOf(packed), createGunzip({ chunkSize: CHUNK_BYTES }), () => {}))
  } catch (error) {
    throw error instanceof Error && 'code' in error && String(error.code).startsWith('Z_') ? brokenGzip(error) : error
  }
}

/** For a stream, which holds on to a chunk after it has asked for the next. */
async function* copiesOf(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield chunk.slice()
}
