import { createReadStream } from 'node:fs'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { ChollaError, type DType, type Matrix } from '@cholla/core'
import { CHUNK_BYTES, type Chunks, chunksOf } from '../input/chunks.ts'
import { brokenGzip } from '../input/gzip.ts'
import { parseChunks, type ReadOptions } from '../parse.ts'
import { checkedPath, fileError } from './paths.ts'

/** Reads a Matrix Market file, plain or gzipped. Coordinates give a sparse matrix, an array a dense one. */
export async function readMatrix<D extends DType = DType>(
  path: string | URL,
  options: ReadOptions<D> = {},
): Promise<Matrix<D>> {
  const file = checkedPath(path)
  try {
    return await parseChunks(fileChunks(file), gunzipWithZlib, options)
  } catch (error) {
    if (!(error instanceof ChollaError) || error.line === undefined) throw error
    throw new ChollaError(error.code, `Cannot read ${file}. ${error.message}`, { line: error.line, cause: error.cause })
  }
}

async function* fileChunks(file: string): Chunks {
  try {
    yield* chunksOf(createReadStream(file, { highWaterMark: CHUNK_BYTES }))
  } catch (error) {
    throw fileError('read', file, error)
  }
}

/** Node's `DecompressionStream` is slower than this, and unpacks far ahead of its reader. */
async function* gunzipWithZlib(packed: Chunks): Chunks {
  try {
    // A failure of either stage reaches the reader of the last one, which leaves nothing for the callback to do.
    yield* chunksOf(pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}))
  } catch (error) {
    throw error instanceof ChollaError ? error : brokenGzip(error)
  }
}
