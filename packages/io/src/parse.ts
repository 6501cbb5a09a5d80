/** From the bytes of a file to its matrix: unpacks, opens an archive, and lets the content choose the reader. */
import type { DType, Matrix, ProgressListener } from '@cholla/core'
import { readArchive } from './archive.ts'
import { type Chunks, inputOf, type MatrixSource, peek } from './input/chunks.ts'
import { type Gunzip, gunzipWithWebStreams } from './input/gzip.ts'
import { isTar, TAR_BLOCK } from './input/tar.ts'
import { type Opener, readUnpacked } from './input/unpacked.ts'
import { checkReadOptions, type ReadOptions } from './read-options.ts'
import { readText } from './read-text.ts'

/** Reads a Matrix Market, Harwell-Boeing or Rutherford-Boeing file or a table, plain, gzipped or in a tar archive. */
export function parseMatrix<D extends DType = DType>(
  source: MatrixSource,
  options: ReadOptions<D> = {},
): Promise<Matrix<D>> {
  return parseInput((signal) => inputOf(source, signal), gunzipWithWebStreams, options)
}

export async function parseInput<D extends DType>(
  open: Opener,
  gunzip: Gunzip,
  options: ReadOptions<D>,
): Promise<Matrix<D>> {
  checkReadOptions(options)
  const watched = { ...options, onProgress: rising(options.onProgress) }
  const matrix = await readUnpacked(open, gunzip, options, (content, share) => readContent(content, watched, share))
  options.onProgress?.({ phase: 'read', fraction: 1 })
  return matrix as Matrix<D>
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
