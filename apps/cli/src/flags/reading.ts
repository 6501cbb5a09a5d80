/** The flags that say how a file is read. */
import type { ReadOptions } from 'cholla/io'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { byteSize, wholeNumber } from './numbers.ts'

export type ReadFlags = Omit<ReadOptions, 'onProgress' | 'signal'>

/** Stands for standard input or output in place of a path. */
export const STANDARD_STREAM = '-'

const DTYPES = ['float32', 'float64', 'complex64', 'complex128'] as const
const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', bar: '|', space: ' ' } as const

export function addReadingFlags(command: Command): Command {
  command
    .optionsGroup('Reading:')
    .addOption(new Option('--dtype <type>', 'the type of the entries').choices(DTYPES))
    .option('--member <name>', 'the file to read in a tar archive')
    .option('--delimiter <name>', `between the cells of a table: ${Object.keys(DELIMITERS).join(', ')}`, delimiterOf)
    .addOption(new Option('--decimal <mark>', 'the decimal mark of a table').choices(['.', ',']))
    .option('--header-rows <count>', 'the lines to skip at the top of a table', wholeNumber(0))
    .option('--label-columns <count>', 'the columns to skip at the left of a table', wholeNumber(0))
    .option('--skip-empty-rows', 'take a row of empty cells for a gap')
  return addLimitFlags(command).optionsGroup('Options:')
}

export function addLimitFlags(command: Command): Command {
  return command
    .option('--max-order <count>', 'the most rows or columns', wholeNumber(1))
    .option('--max-entries <count>', 'the most entries', wholeNumber(1))
    .option('--max-line-bytes <size>', 'the longest line, such as 200M', byteSize)
    .option('--max-unpacked-bytes <size>', 'the most that gzip may unpack to, such as 20G', byteSize)
}

type Limits = Pick<ReadFlags, 'maxOrder' | 'maxEntries' | 'maxLineBytes' | 'maxUnpackedBytes'>

export function limitsOf({ maxOrder, maxEntries, maxLineBytes, maxUnpackedBytes }: Limits): Limits {
  return { maxOrder, maxEntries, maxLineBytes, maxUnpackedBytes }
}

/** Those of a command's flags that are options of the reader. */
export function readOptionsOf(flags: ReadFlags): ReadFlags {
  const { dtype, member, delimiter, decimal, headerRows, labelColumns, skipEmptyRows } = flags
  return { dtype, member, delimiter, decimal, headerRows, labelColumns, skipEmptyRows, ...limitsOf(flags) }
}

function delimiterOf(text: string): string {
  const found = Object.entries(DELIMITERS).find((spellings) => spellings.includes(text === '\\t' ? 'tab' : text))
  if (found) return found[1]
  throw new InvalidArgumentError(`It must be one of ${Object.keys(DELIMITERS).join(', ')}, or that character.`)
}
