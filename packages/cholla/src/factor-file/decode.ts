import { ChollaError, type DType, type Values } from '@cholla/core'
import {
  checkChoice,
  checkOptionKeys,
  checkSignal,
  corruptFile,
  DTYPES,
  factorLimitOf,
  invalidArgument,
  isAllFinite,
  MAX_INDEX,
  tryAllocate,
} from '@cholla/core/internal'
import type { ExecutionOptions } from '@cholla/dense'
import { demand, EXECUTION_KEYS, executionFor, type FactorRecord, type Loading } from '@cholla/dense/internal'
import type { MatrixSource } from '@cholla/io'
import { BlockReader, type Chunks, inputOf } from '@cholla/io/internal'
import { type MemoryOptions, memoryOptionsOf } from '@cholla/numeric/internal'
import { ARRAY_TYPES, CODECS, type FactorKind, FORMAT_VERSION, type SavedKinds } from './kinds.ts'

/** How to load a factor, and what it then runs on. */
export interface LoadOptions<Kind extends keyof SavedKinds = keyof SavedKinds> extends ExecutionOptions, MemoryOptions {
  /** Refuses a file of any other kind, and gives the result its type. Without it the type is that of any factor. */
  kind?: Kind
  /** Ends the loading with `ABORTED`. */
  signal?: AbortSignal
}

/** A header lists a dozen arrays and as many numbers. */
const MOST_HEADER_BYTES = 2 ** 16

interface Header extends Omit<FactorRecord, 'arrays'> {
  readonly kind: string
  readonly arrays: readonly { readonly name: string; readonly type: string; readonly length: number }[]
}

/** The factor or analysis in the bytes of a factor file. Any damage gets `CORRUPT_FILE`. */
export async function decodeFactor<Kind extends keyof SavedKinds = FactorKind>(
  source: Exclude<MatrixSource, string>,
  options: LoadOptions<Kind> = {},
): Promise<SavedKinds[Kind]> {
  if (typeof source !== 'object' || source === null)
    throw invalidArgument('source', 'bytes, a Blob, or a stream of bytes', source)
  return decodeChunks((signal) => inputOf(source, signal).chunks, options) as Promise<SavedKinds[Kind]>
}

export async function decodeChunks(open: (signal?: AbortSignal) => Chunks, options: LoadOptions): Promise<object> {
  checkOptionKeys(options, ['kind', 'signal', 'maxFactorBytes', 'outOfCore', ...EXECUTION_KEYS], 'Loading a factor')
  if (options.kind !== undefined)
    checkChoice(
      'kind',
      options.kind,
      CODECS.map(({ kind }) => kind),
    )
  checkSignal(options.signal)
  factorLimitOf(options)
  memoryOptionsOf(options)
  const chunks = open(options.signal)
  let loading: Loading | undefined
  try {
    const reader = new BlockReader(chunks)
    const { kind, arrays: listed, ...header } = await readHeader(reader)
    const codec = codecFor(kind, options)
    const execution = executionFor(header.dtype, options)
    const arrays: Record<string, FactorRecord['arrays'][string]> = Object.create(null)
    for (const { name, type, length } of listed) {
      arrays[name] = tryAllocate(length * ARRAY_TYPES[type].BYTES_PER_ELEMENT, () => new ARRAY_TYPES[type](length))
      await reader.fill([arrays[name]])
    }
    loading = blamingFile(() => codec.load({ ...header, arrays }, execution, options))
    await reader.fill(finite(loading.values))
    await reader.finish()
    return blamingFile(loading.finish)
  } catch (error) {
    loading?.abandon?.()
    throw error
  } finally {
    await chunks.return()
  }
}

async function readHeader(reader: BlockReader): Promise<Header> {
  const version = await reader.version()
  if (version < 1 || version > FORMAT_VERSION) {
    const message = `The factor file has format version ${version}, and this Cholla reads up to version ${FORMAT_VERSION}`
    throw new ChollaError('CORRUPT_FILE', `${message}. Upgrade Cholla, or if it is the latest, the file is damaged`)
  }
  const length = new Uint32Array(1)
  await reader.fill([length])
  demand(length[0] <= MOST_HEADER_BYTES, 'its header is too long')
  const text = new Uint8Array(length[0])
  await reader.fill([text])
  const header = parsed(new TextDecoder().decode(text))
  const isCount = (count: unknown, most: number): boolean =>
    Number.isInteger(count) && Number(count) >= 0 && Number(count) <= most
  demand(
    DTYPES.includes(header?.dtype as DType) && isCount(header?.order, MAX_INDEX),
    'its header gives no dtype and order',
  )
  const { fields, arrays } = header as Header
  demand(
    typeof fields === 'object' && fields !== null && Array.isArray(arrays),
    'its header lacks its fields or arrays',
  )
  for (const array of arrays) {
    demand(
      Object.hasOwn(ARRAY_TYPES, array?.type) && isCount(array.length, 2 * MAX_INDEX),
      'its header lists an impossible array',
    )
  }
  return header as Header
}

function parsed(text: string): Partial<Header> | null {
  try {
    return JSON.parse(text, (_, value) => (value === 'Infinity' ? Infinity : value))
  } catch (cause) {
    throw corruptFile('its header is not JSON', cause)
  }
}

function codecFor(kind: string, options: LoadOptions): (typeof CODECS)[number] {
  const codec = CODECS.find((known) => known.kind === kind)
  if (!codec) throw corruptFile('it holds a kind of factor that this version does not know')
  if ((options.kind ?? kind) !== kind) {
    throw new ChollaError('INVALID_ARGUMENT', `The file is of the kind '${kind}', and '${options.kind}' was asked for`)
  }
  if (options.outOfCore && kind !== 'sparse-cholesky' && kind !== 'sparse-ldl') {
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `outOfCore is for sparse Cholesky and LDLᵀ, and the file is of the kind '${kind}'`,
    )
  }
  return codec
}

/** The caller's options have been checked, so any other argument that is refused came from the file. */
function blamingFile<T>(action: () => T): T {
  try {
    return action()
  } catch (error) {
    // A refusal with a cause is one of the system's.
    const isRefusal =
      error instanceof ChollaError && ['INVALID_ARGUMENT', 'NON_FINITE'].includes(error.code) && !error.cause
    throw isRefusal ? corruptFile(error.message, error) : error
  }
}

function* finite(runs: Iterable<Values>): Generator<Values> {
  for (const run of runs) {
    yield run
    demand(isAllFinite(run), 'an entry of the factor is not finite')
  }
}
