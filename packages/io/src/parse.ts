import type { DType, Matrix, ProgressListener } from '@cholla/core'
import { checkChoice, checkObject, DTYPES, invalidArgument } from '@cholla/core/internal'
import { type Chunks, chunksOf, type MatrixSource } from './input/chunks.ts'
import { decode } from './input/decode.ts'
import { type Gunzip, gunzipWithWebStreams } from './input/gzip.ts'
import { readMatrixMarket } from './matrix-market/read.ts'
import { Scanner } from './text/scanner.ts'

export interface ReadOptions<D extends DType = DType> {
  /** By default `'complex128'` for a complex file, and `'float64'` for any other. */
  dtype?: D
  onProgress?: ProgressListener
}

/** Reads the content of a Matrix Market file, plain or gzipped. Coordinates give a sparse matrix, an array a dense one. */
export function parseMatrix<D extends DType = DType>(
  source: MatrixSource,
  options: ReadOptions<D> = {},
): Promise<Matrix<D>> {
  return parseChunks(chunksOf(source), gunzipWithWebStreams, options)
}

export async function parseChunks<D extends DType>(
  chunks: Chunks,
  gunzip: Gunzip,
  options: ReadOptions<D>,
): Promise<Matrix<D>> {
  checkObject('options', options)
  const { dtype, onProgress } = options
  if (dtype !== undefined) checkChoice('dtype', dtype, DTYPES)
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress)
  }
  const scanner = new Scanner(decode(chunks, gunzip))
  try {
    return (await readMatrixMarket(scanner, dtype, onProgress)) as Matrix<D>
  } finally {
    await scanner.close()
  }
}
