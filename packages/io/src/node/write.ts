/** Streams, zlib and crypto are loaded on first use: importing them would slow the start of a script that only reads. */
import { access, chmod, constants, realpath, rename, rm, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { ChollaError, type Matrix } from '@cholla/core'
import { checkObject, checkSignal } from '@cholla/core/internal'
import { formatMatrix } from '../format.ts'
import type { WriteOptions } from '../write-options.ts'
import { checkedPath, fileError } from './paths.ts'

/** The endings that stand for a format other than Matrix Market. */
const ENDINGS: readonly [ending: RegExp, options: WriteOptions][] = [
  [/\.rb$/i, { format: 'rutherford-boeing' }],
  [/\.(hb|[rcip][suhzr]a)$/i, { format: 'harwell-boeing' }],
  [/\.csv$/i, { format: 'table', delimiter: ',' }],
  [/\.tsv$/i, { format: 'table', delimiter: '\t' }],
  [/\.(txt|dat)$/i, { format: 'table', delimiter: ' ' }],
]

/** Writes the format that `path` ends in, gzipped if `.gz` follows. After a failure, `path` is as it was. */
export async function writeMatrix(
  path: string | URL,
  matrix: Matrix,
  options: WriteOptions & {
    /** Ends the writing with `ABORTED`. */
    signal?: AbortSignal
  } = {},
): Promise<void> {
  const file = checkedPath(path)
  checkObject('options', options)
  const { signal, ...rest } = options
  await writeChunks(file, formatMatrix(matrix, withFormatOf(file, rest)), { signal, isGzipped: /\.gz$/i.test(file) })
}

export async function writeChunks(
  file: string,
  chunks: Iterable<Uint8Array | string>,
  { signal, isGzipped }: { signal?: AbortSignal; isGzipped?: boolean },
): Promise<void> {
  checkSignal(signal)
  const { pipeline } = process.getBuiltinModule('node:stream/promises')
  const { createGzip } = process.getBuiltinModule('node:zlib')
  try {
    await writeWhole(file, (output) =>
      isGzipped ? pipeline(chunks, createGzip(), output, { signal }) : pipeline(chunks, output, { signal }),
    )
  } catch (error) {
    if (signal?.aborted)
      throw new ChollaError('ABORTED', `The writing of ${file} was aborted`, { cause: signal.reason })
    throw fileError('write', file, error)
  }
}

function withFormatOf(file: string, options: WriteOptions): WriteOptions {
  const name = file.replace(/\.gz$/i, '')
  if (/\.(tar|tgz|zip|bz2|xz|zst|mat|np[yz]|xlsx?)$/i.test(name) && options.format === undefined) {
    const reason = 'files of that kind are not written. End the name in .mtx, .rb, .hb, .csv, .tsv or .txt'
    throw new ChollaError('INVALID_ARGUMENT', `Cannot write ${file}: ${reason}`)
  }
  const named = ENDINGS.find(([ending]) => ending.test(name))?.[1]
  if (named === undefined || (options.format ?? named.format) !== named.format) return options
  return { ...options, format: named.format, delimiter: options.delimiter ?? named.delimiter }
}

/** Fills a new file beside `file`, and renames it once it is on the disk. A link to a file and its mode are kept. */
async function writeWhole(file: string, fill: (output: NodeJS.WritableStream) => Promise<void>): Promise<void> {
  const { randomBytes } = process.getBuiltinModule('node:crypto')
  const { createWriteStream } = process.getBuiltinModule('node:fs')
  const existing = await stat(file).catch(() => undefined)
  // A pipe or a device must not be replaced, and a folder refuses to open.
  if (existing && !existing.isFile()) return fill(createWriteStream(file))
  if (existing) await access(file, constants.W_OK)
  const target = existing ? await realpath(file) : file
  const draft = join(dirname(target), `.cholla-${randomBytes(6).toString('hex')}.tmp`)
  const output = createWriteStream(draft, { flags: 'wx', flush: true, mode: existing?.mode })
  const closed = new Promise<void>((resolve) => output.once('close', resolve))
  try {
    await fill(output)
    if (existing) await chmod(draft, existing.mode)
    await rename(draft, target)
  } catch (error) {
    // A stream that is still opening would create the file after its removal.
    output.destroy()
    await closed
    await rm(draft, { force: true })
    throw error
  }
}
