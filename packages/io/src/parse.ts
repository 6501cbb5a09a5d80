import { ChollaError, type DType, type Matrix, type ProgressListener } from '@cholla/core'
import { checkChoice, checkObject, DTYPES, invalidArgument } from '@cholla/core/internal'
import { interruptible } from './input/abort.ts'
import { type Input, inputOf, type MatrixSource } from './input/chunks.ts'
import { decode } from './input/decode.ts'
import { type Gunzip, gunzipWithWebStreams } from './input/gzip.ts'
import { readMatrixMarket } from './matrix-market/read.ts'
import { Scanner } from './text/scanner.ts'

/** How far to look for damage: up to 128 MiB, which takes a fraction of a second. */
const MAX_BLOCKS_AHEAD = 512

export interface ReadOptions<D extends DType = DType> {
  /** By default `'complex128'` for a complex file, and `'float64'` for any other. */
  dtype?: D
  onProgress?: ProgressListener
  /** Ends the reading with `ABORTED`. */
  signal?: AbortSignal
}

/** Reads the content of a Matrix Market file, plain or gzipped. Coordinates give a sparse matrix, an array a dense one. */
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
  checkObject('options', options)
  const { dtype, onProgress, signal } = options
  if (dtype !== undefined) checkChoice('dtype', dtype, DTYPES)
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress)
  }
  let isPacked = false
  const scanner = new Scanner(
    interruptible(
      decode(open(signal).chunks, (packed) => {
        isPacked = true
        return gunzip(packed)
      }),
      signal,
    ),
  )
  try {
    return (await readMatrixMarket(scanner, dtype, onProgress)) as Matrix<D>
  } catch (error) {
    throw isPacked && isParseError(error) ? ((await damageAhead(scanner)) ?? error) : error
  } finally {
    await scanner.close()
  }
}

function isParseError(error: unknown): error is ChollaError {
  return error instanceof ChollaError && error.code === 'PARSE'
}

/** Damaged gzip unpacks to nonsense well before its checksum fails, so a bad line may be only a symptom. */
async function damageAhead(scanner: Scanner): Promise<ChollaError | undefined> {
  try {
    let blocks = 0
    while (blocks < MAX_BLOCKS_AHEAD && (await scanner.nextBlock())) blocks++
    return undefined
  } catch (error) {
    return isParseError(error) ? error : undefined
  }
}
