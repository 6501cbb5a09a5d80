/** A dense matrix as rows of cells, one row a line. */
import type { ChollaError, DenseMatrix } from '@cholla/core'
import { parseError, quote } from '../errors.ts'
import { checkSize } from '../limits.ts'
import { chooseDType, type ReadOptions } from '../read-options.ts'
import { isBlank, isLineBreak } from '../text/ascii.ts'
import { readDecimal } from '../text/decimal.ts'
import type { Scanner } from '../text/scanner.ts'
import { COMMENT_LENGTH, cellValue, isComment, isPlaceholder, isWord } from './cells.ts'
import { type Dialect, dialectOf } from './dialect.ts'
import { RowNumbers } from './numbers.ts'

const [QUOTE, HASH, PERCENT, SPACE] = [0x22, 0x23, 0x25, 0x20]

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
  /** The first row of empty cells since the last row of numbers, or 0. */
  let emptyLine = 0
  const refuseEmptyRow = (isOutside: boolean): void => {
    if (emptyLine > 0 && !options.skipEmptyRows && !(isOutside && dialect.isInSheet)) throw emptyRow(emptyLine)
    emptyLine = 0
  }
  do {
    for (; scanner.at < scanner.bytes.length; scanner.skipLine()) {
      if (scanner.line <= dialect.headerRows || isGap(scanner, dialect)) continue
      const count = scanner.line < dialect.firstLine ? 0 : readRow(scanner, dialect, numbers)
      if (count === 0) {
        emptyLine ||= scanner.line
        continue
      }
      refuseEmptyRow(rows === 0)
      cols ||= count
      if (count !== cols) throw ragged(scanner, dialect, count, cols)
      checkSize({ rows: ++rows, cols, entries: numbers.count }, options, scanner.line)
    }
    options.onProgress?.({ phase: 'read', fraction: share() })
  } while (await scanner.nextBlock())
  if (rows === 0) throw scanner.errorAtEnd('the table has no row of numbers')
  refuseEmptyRow(true)
  return numbers.toMatrix(chooseDType(numbers.isComplex, options.dtype), cols)
}

/** Whether the scanner's line is blank or a comment. Tabs alone are a row, if there are as many as in the others. */
function isGap(scanner: Scanner, { delimiter, cells }: Dialect): boolean {
  const { bytes, at: start } = scanner
  let at = start
  while (isBlank(bytes[at])) at++
  if (isLineBreak(bytes[at]))
    return delimiter !== '\t' || at === start || scanner.text(start, at) !== '\t'.repeat(cells - 1)
  if (bytes[at] !== HASH && bytes[at] !== PERCENT) return false
  // A character takes up to three bytes.
  for (const end = at + 3 * COMMENT_LENGTH; at < end && !isLineBreak(bytes[at]); ) at++
  return isComment(scanner.text(start, at))
}

/** Reads the numbers of the scanner's line, and gives their count. Empty cells may follow them. */
function readRow(scanner: Scanner, dialect: Dialect, numbers: RowNumbers): number {
  const { bytes, words } = scanner
  const { decimal, margin, labelColumns } = dialect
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
      if (column < margin && column >= margin - labelColumns) isLabelled ||= cell !== ''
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

function emptyRow(line: number): ChollaError {
  const advice = 'Write 0 where an entry is zero, or if the row is only a gap, give `skipEmptyRows: true`'
  return parseError(line, `every cell of the row is empty. ${advice}`)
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
  const header = line === firstLine ? `, or if this line is a header, give \`headerRows: ${line}\`` : ''
  if (isWord(cell)) return `Remove totals and notes${header}`
  if (isPlaceholder(cell)) {
    const comment = /^#[^#]/.test(cell) ? ". A comment needs a space after its '#'" : ''
    return `It marks a missing value or an error. Write the number${header}${comment}`
  }
  if (!cell.includes(other)) return 'Write it in ASCII, as in -1.5e3, with no unit or thousands separator'
  return `The decimal mark is taken to be '${decimal}'. Remove any thousands separator, or give \`decimal: '${other}'\``
}

function ragged(scanner: Scanner, { firstLine, delimiter }: Dialect, count: number, cols: number): ChollaError {
  const advice = delimiter === ',' ? '. A decimal comma or an empty cell would do that' : ''
  return scanner.error(
    `the row is ${count < cols ? 'truncated' : 'too long'}: it has ${count} numbers, and line ${firstLine} has ${cols}${advice}`,
  )
}
