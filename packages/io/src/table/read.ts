/** A dense matrix as rows of cells, one row a line. */
import type { ChollaError, DenseMatrix } from '@cholla/core'
import { quote } from '../errors.ts'
import { checkSize } from '../limits.ts'
import { chooseDType, type ReadOptions } from '../read-options.ts'
import { isBlank, isLineBreak } from '../text/ascii.ts'
import { readDecimal } from '../text/decimal.ts'
import type { Scanner } from '../text/scanner.ts'
import { cellValue, isComment, isWord } from './cells.ts'
import { type Dialect, dialectOf } from './dialect.ts'
import { RowNumbers } from './numbers.ts'

const [QUOTE, HASH, PERCENT, SPACE] = [0x22, 0x23, 0x25, 0x20]

/** Enough of a line to tell a comment from a spreadsheet's error. */
const COMMENT_BYTES = 16

/** `sample` is the start of the text, and `share` tells how much of it has been taken. */
export async function readTable(
  scanner: Scanner,
  sample: string,
  options: ReadOptions,
  share: () => number,
): Promise<DenseMatrix> {
  // A first line that is too long is a better cause than what its sample seems to be.
  await scanner.nextBlock()
  const dialect = dialectOf(sample, options)
  const numbers = new RowNumbers()
  let [rows, cols] = [0, 0]
  do {
    for (; scanner.findLine(); scanner.skipLine()) {
      if (scanner.line < dialect.firstLine || startsComment(scanner)) continue
      const count = readRow(scanner, dialect, numbers)
      if (count === 0) continue
      cols ||= count
      if (count !== cols) throw ragged(scanner, dialect, count, cols)
      checkSize({ rows: ++rows, cols, entries: numbers.count }, options, scanner.line)
    }
    options.onProgress?.({ phase: 'read', fraction: share() })
  } while (await scanner.nextBlock())
  if (rows === 0) throw scanner.errorAtEnd('the table has no row of numbers')
  return numbers.toMatrix(chooseDType(numbers.isComplex, options.dtype), cols)
}

function startsComment(scanner: Scanner): boolean {
  const { bytes } = scanner
  let { at } = scanner
  while (isBlank(bytes[at])) at++
  return (
    (bytes[at] === HASH || bytes[at] === PERCENT) && isComment(scanner.text(at, at + COMMENT_BYTES).split(/[\r\n]/)[0])
  )
}

/** Reads the numbers of the scanner's line, and gives their count. Empty cells may follow them. */
function readRow(scanner: Scanner, dialect: Dialect, numbers: RowNumbers): number {
  const { bytes, words } = scanner
  const { decimal, margin, hasLabels } = dialect
  const delimiter = dialect.delimiter.charCodeAt(0)
  const before = numbers.count
  let isLabelled = false
  let at = scanner.at
  for (let column = 0; ; column++, at++) {
    const start = skipPadding(bytes, at, delimiter)
    const isInTurn = column === margin + numbers.count - before
    numbers.prepare()
    at = decimal === '.' && isInTurn ? readDecimal(words, start, numbers.block, numbers.slot) : start
    if (at > start && endsCell(bytes[at], delimiter)) numbers.accept()
    else {
      at = endOfCell(bytes, start, delimiter)
      const cell = at === start ? '' : scanner.text(start, at).trim()
      if (hasLabels && column === margin - 1) isLabelled = cell !== ''
      else if (cell !== '') {
        if (!isInTurn) throw misplaced(scanner, column, margin, margin + numbers.count - before)
        const value = cellValue(cell, decimal)
        if (value === undefined) throw notANumber(scanner, dialect, cell, column)
        numbers.block[numbers.slot] = value[0]
        numbers.accept(value[1])
      }
    }
    if (isLineBreak(bytes[at])) break
  }
  scanner.at = at
  if (isLabelled && numbers.count === before) throw scanner.error('the row has a label but no numbers')
  return numbers.count - before
}

/** A tab is padding unless it is the delimiter. */
function skipPadding(bytes: Uint8Array, start: number, delimiter: number): number {
  let at = start
  while (bytes[at] === 0x20 || (bytes[at] === 0x09 && delimiter !== 0x09)) at++
  return at
}

function endsCell(byte: number, delimiter: number): boolean {
  return byte === delimiter || isLineBreak(byte) || (delimiter === SPACE && isBlank(byte))
}

function endOfCell(bytes: Uint8Array, start: number, delimiter: number): number {
  let at = start
  for (let isQuoted = false; isQuoted ? !isLineBreak(bytes[at]) : !endsCell(bytes[at], delimiter); at++) {
    if (bytes[at] === QUOTE) isQuoted = !isQuoted
  }
  return at
}

function misplaced(scanner: Scanner, column: number, margin: number, firstEmpty: number): ChollaError {
  if (column < margin) return scanner.error(`cell ${column + 1} is filled, but it is empty in the rows above`)
  return scanner.error(`cell ${firstEmpty + 1} is empty. Write 0 where an entry is zero`)
}

function notANumber(scanner: Scanner, dialect: Dialect, cell: string, column: number): ChollaError {
  return scanner.error(
    `cell ${column + 1} must be a number, got ${quote(cell)}. ${adviceOn(cell, dialect, scanner.line)}`,
  )
}

function adviceOn(cell: string, { decimal, firstLine }: Dialect, line: number): string {
  const other = decimal === '.' ? ',' : '.'
  if (isWord(cell)) {
    const header = line === firstLine ? `, or if this line is a header, give \`headerRows: ${line}\`` : ''
    return `Remove totals and notes${header}`
  }
  if (!/\p{Nd}/u.test(cell)) return 'Write 0 where an entry is zero'
  if (!cell.includes(other)) return 'Write it in ASCII, as in -1.5e3, with no unit or thousands separator'
  return `The decimal mark is taken to be '${decimal}'. Remove any thousands separator, or give \`decimal: '${other}'\``
}

function ragged(scanner: Scanner, { firstLine, delimiter }: Dialect, count: number, cols: number): ChollaError {
  const advice = delimiter === ',' ? '. A decimal comma or an empty cell would do that' : ''
  return scanner.error(
    `the row is ${count < cols ? 'truncated' : 'too long'}: it has ${count} numbers, and line ${firstLine} has ${cols}${advice}`,
  )
}
