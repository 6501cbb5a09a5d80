import { ChollaError, type DType, type ProgressListener } from '@cholla/core'
import {
  checkChoice,
  checkFlag,
  checkOptionKeys,
  checkSignal,
  DTYPES,
  invalidArgument,
  isComplex,
} from '@cholla/core/internal'

export const DELIMITERS = [',', ';', '\t', '|', ' '] as const

/** What stands between the cells of a table. `' '` is any run of spaces and tabs. */
export type Delimiter = ',' | ';' | '\t' | '|' | ' '

/** How to read a matrix file, and the limits on it. */
export interface ReadOptions<D extends DType = DType> {
  /** By default `'complex128'` for a complex file, and `'float64'` for any other. */
  dtype?: D
  /** The file to read in a tar archive. `'b'` is `NAME_b.mtx`, or the right-hand sides of a Harwell-Boeing file. */
  member?: string
  /** For a table. By default it is told from the content. */
  delimiter?: Delimiter
  /** For a table: the decimal mark. By default it is told from the content. */
  decimal?: '.' | ','
  /** For a table: the lines to skip at its top. By default, those that hold words. */
  headerRows?: number
  /** For a table: the columns of labels to skip at its left. By default it is told from the content. */
  labelColumns?: number
  /** For a table: takes a row of empty cells, such as `,,`, for a gap. By default it is refused as missing values. */
  skipEmptyRows?: boolean
  /** The most rows, and the most columns. By default 2²⁴ more than twice the entries. */
  maxOrder?: number
  /** The most entries. By default, and at most, 2³¹ − 2. */
  maxEntries?: number
  /** The longest line. By default 64 MiB. */
  maxLineBytes?: number
  /** The most that gzip data may unpack to. By default 100 times its size, or 128 MiB if that is more. */
  maxUnpackedBytes?: number
  onProgress?: ProgressListener
  /** Ends the reading with `ABORTED`. */
  signal?: AbortSignal
}

export const LIMITS = ['maxOrder', 'maxEntries', 'maxLineBytes', 'maxUnpackedBytes'] as const
const COUNTS = ['headerRows', 'labelColumns'] as const
const KEYS = ['dtype', 'member', 'delimiter', 'decimal', ...COUNTS, 'skipEmptyRows', ...LIMITS, 'onProgress', 'signal']

export function checkReadOptions(options: ReadOptions): void {
  checkOptionKeys(options, KEYS, 'Reading')
  const { dtype, member, delimiter, decimal, skipEmptyRows, onProgress, signal } = options
  if (dtype !== undefined) checkChoice('dtype', dtype, DTYPES)
  if (member !== undefined && (typeof member !== 'string' || member === '')) {
    throw invalidArgument('member', 'a name', member)
  }
  if (delimiter !== undefined) checkChoice('delimiter', delimiter, DELIMITERS)
  if (decimal !== undefined) checkChoice('decimal', decimal, ['.', ','])
  for (const name of COUNTS) {
    const count = options[name]
    if (count === undefined || (Number.isInteger(count) && count >= 0)) continue
    throw invalidArgument(name, 'a whole number, 0 or more', count)
  }
  if (skipEmptyRows !== undefined) checkFlag('skipEmptyRows', skipEmptyRows)
  checkLimits(options)
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress)
  }
  checkSignal(signal)
}

export function checkLimits(options: Pick<ReadOptions, (typeof LIMITS)[number]>): void {
  for (const name of LIMITS) {
    const limit = options[name]
    if (limit === undefined || limit === Number.POSITIVE_INFINITY || (Number.isInteger(limit) && limit > 0)) continue
    throw invalidArgument(name, 'a whole number, 1 or more, or Infinity', limit)
  }
}

export function chooseDType(holdsComplex: boolean, requested: DType | undefined): DType {
  if (!holdsComplex) return requested ?? 'float64'
  if (requested === undefined || isComplex(requested)) return requested ?? 'complex128'
  throw new ChollaError('INVALID_ARGUMENT', `The file holds complex entries, which dtype '${requested}' cannot store`)
}
