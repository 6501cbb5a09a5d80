/**
 * The loop that reads nearly every line of a coordinate file. It reports nothing: it stops before a line that is in any
 * way unusual, and leaves that one to the scanner.
 */
import { CARRIAGE_RETURN, isBlank, isDigit, LINE_FEED } from '../text/ascii.ts'
import { readDecimal } from '../text/decimal.ts'
import type { Scanner } from '../text/scanner.ts'

/** What a plain line may hold. */
export interface PlainForm {
  readonly rows: number
  readonly cols: number
  /** The numbers after the indices: 0, 1 or 2. */
  readonly numbers: number
  /** Whether an entry may lie below the diagonal, and above it. */
  readonly below: boolean
  readonly above: boolean
}

/** An index of this many digits cannot overflow 32-bit arithmetic. */
const INDEX_DIGITS = 9

/** Reads entries from number `first` on, until the block or the arrays end. Gives the number of the next. */
export function readPlainEntries(
  scanner: Scanner,
  { rows, cols, numbers, below, above }: PlainForm,
  row: Int32Array,
  col: Int32Array,
  values: Float64Array,
  first: number,
): number {
  const { bytes, words } = scanner
  let k = first
  lines: for (let at = scanner.at; k < row.length && at < bytes.length; k++) {
    let byte = bytes[at]
    let i = 0
    let j = 0
    for (let index = 0; index < 2; index++) {
      while (isBlank(byte)) byte = bytes[++at]
      const start = at
      i = j
      for (j = 0; isDigit(byte); byte = bytes[++at]) j = (Math.imul(j, 10) + byte - 0x30) | 0
      if (j === 0 || at - start > INDEX_DIGITS) break lines
    }
    if (i > rows || j > cols || (i > j && !below) || (i < j && !above)) break
    row[k] = i - 1
    col[k] = j - 1

    if (numbers === 0) values[k] = 1
    for (let part = 0; part < numbers; part++) {
      if (!isBlank(byte)) break lines
      while (isBlank(byte)) byte = bytes[++at]
      const end = readDecimal(words, at, values, numbers * k + part)
      if (end === at) break lines
      at = end
      byte = bytes[at]
    }

    while (isBlank(byte)) byte = bytes[++at]
    if (byte === CARRIAGE_RETURN && at + 1 < bytes.length) byte = bytes[++at]
    if (byte !== LINE_FEED) break
    scanner.at = ++at
    scanner.line++
  }
  return k
}
