/** How a table is written, told from its first lines. What could be read in two ways is refused. */
import { parseError, quote } from '../errors.ts'
import type { Delimiter, ReadOptions } from '../read-options.ts'
import { isComment, isWord, splitCells, unquoted } from './cells.ts'

export interface Dialect {
  readonly delimiter: Delimiter
  readonly decimal: '.' | ','
  /** The line of the first row of numbers. */
  readonly firstLine: number
  /** The cells before the numbers of a row: empty ones, and a label. */
  readonly margin: number
  readonly hasLabels: boolean
}

interface Line {
  readonly number: number
  readonly text: string
}

interface Row extends Line {
  readonly cells: string[]
}

/** Enough to see past any title, and few enough to take no time. */
const SAMPLE_LINES = 1000

const NO_NUMBERS =
  'the file has no Matrix Market banner, no Boeing header and no row of numbers. Check that it is the right file'

export function dialectOf(sample: string, options: ReadOptions): Dialect {
  const lines = linesOf(sample, options.headerRows ?? 0)
  const delimiter = options.delimiter ?? delimiterOf(lines, options.decimal)
  const rows = lines.map((line) => ({ ...line, cells: splitCells(line.text, delimiter) }))
  const filled = rows.filter(({ cells }) => cells.some(Boolean))
  const empty = Math.min(...filled.filter(hasNumbers).map(({ cells }) => cells.findIndex(Boolean)))
  if (!Number.isFinite(empty)) throw parseError(lines[0]?.number ?? 1, sample.trim() ? NO_NUMBERS : 'the file is empty')
  const { body, hasLabels } = findBody(filled, empty, options.headerRows === undefined)
  const margin = empty + +hasLabels
  const numbers = body.map((row) => ({ ...row, cells: row.cells.slice(margin).map(unquoted).filter(Boolean) }))
  const hasHeader = body[0] !== filled[0] || (options.headerRows ?? 0) > 0
  if (options.delimiter === undefined) {
    const isNamed = filled[filled.indexOf(body[0]) - 1]?.cells.length === 2
    if (delimiter === ',' && options.decimal === undefined && !isNamed) refuseSplitDecimals(body)
    if (delimiter === ' ' && !hasHeader) refuseCoordinates(numbers)
  }
  if (options.headerRows === undefined && !hasHeader) refuseColumnNumbers(numbers)
  const decimal = options.decimal ?? decimalOf(numbers, delimiter)
  return { delimiter, decimal, firstLine: body[0].number, margin, hasLabels }
}

function linesOf(sample: string, skipped: number): Line[] {
  // The word at which the sample was cut says nothing.
  const whole = sample.endsWith('…')
    ? sample.slice(0, Math.max(...[...' \t\r\n,;|'].map((mark) => sample.lastIndexOf(mark)), 0))
    : sample
  const lines = whole.split(/\r\n|\r|\n/).map((text, k) => ({ number: k + 1, text }))
  const banner = lines.find(({ text }) => /^[^#]*%%matrixmarket/i.test(text))
  if (banner)
    throw parseError(banner.number, 'the Matrix Market banner must be the first line. Remove what is before it')
  const octave = lines.find(({ text }) => /^# type: sparse/.test(text))
  if (octave && /^# Created by Octave.*\r?\n# name/.test(sample)) {
    throw parseError(octave.number, "this is a sparse matrix in Octave's own format. Export it as Matrix Market")
  }
  return lines
    .filter(({ number, text }) => number > skipped && text.trim() !== '' && !isComment(text))
    .slice(0, SAMPLE_LINES)
}

function hasNumbers({ cells }: Row): boolean {
  return cells.some((cell) => unquoted(cell) !== '' && !isWord(cell))
}

/** Goes by the lines that start or end with a number, since a title may hold any mark. */
function delimiterOf(lines: Line[], decimal: string | undefined): Delimiter {
  const bare = lines.map(({ text }) => text.replace(/"[^"]*"/g, (cell) => (isWord(cell) ? 'a' : '0')))
  const texts = bare.filter((text) => /\d|nan|inf/i.test(text) && hasNumberAtAnEnd(text)).slice(-SAMPLE_LINES / 2)
  const mostly = (test: (text: string) => boolean): boolean => 2 * texts.filter(test).length > texts.length
  const mostlyHas = (mark: RegExp): boolean => mostly((text) => mark.test(text))
  if (mostlyHas(/;/)) return ';'
  if (mostlyHas(/\|/)) return '|'
  const hasComma = mostlyHas(/,/) || texts.slice(1).some((text) => text.includes(','))
  if (hasComma && decimal !== ',' && !mostlyHas(/\d[ \t]+[-+]?\.?\d|[^,]\t *[-+.\d]/)) return ','
  // Tabs that part cells, as opposed to aligning them, can leave a cell empty.
  const tabsOf = (text = ''): number => text.split('\t').length - 1
  const tabs = tabsOf(texts.at(-2) ?? texts[0])
  const isAligned = mostlyHas(/\d +[-+.\d]|^[^\t]+(\t\t+[^\t]+)+$/)
  return tabs > 0 && !isAligned && mostly((text) => tabsOf(text) === tabs) ? '\t' : ' '
}

function hasNumberAtAnEnd(text: string): boolean {
  const words = text.split(/[\s,;|]+/).filter(Boolean)
  return !isWord(words[0] ?? '') || !isWord(words[words.length - 1])
}

/** Skips titles and a header, and tells whether each row starts with a label. */
function findBody(rows: Row[], empty: number, skipsWords: boolean): { body: Row[]; hasLabels: boolean } {
  const count = ({ cells }: Row): number => cells.filter((cell) => unquoted(cell) !== '').length
  const numeric = rows.filter(hasNumbers)
  const width = Math.max(...numeric.slice(-2).map(count))
  const isLabelled = (row: Row): boolean => isWord(row.cells[empty] ?? '') && !row.cells.slice(empty + 1).some(isWord)
  const hasWordLabels = rows.length > 1 && width > 1 && numeric.slice(-2).every(isLabelled)

  /** A row of numbers with a slip in it must not pass for a title. */
  function isTitle(row: Row): boolean {
    if (!hasNumbers(row)) return true
    if (hasWordLabels && isLabelled(row) && count(row) === width) return false
    const words = row.cells.filter(isWord).length
    return 2 * words > count(row) || (2 * words === count(row) && count(row) !== width && row === rows[0])
  }
  let first = rows.findIndex((row) => !(skipsWords && isTitle(row)))
  if (first < 0) throw parseError(rows[0].number, NO_NUMBERS)
  if (skipsWords && isNumberedHeader(rows[first], rows[first + 1], empty)) first++

  // pandas and R leave the corner above the labels empty, or leave it out.
  const [header, row] = [rows[first - 1], rows[first]]
  const isAbove = header !== undefined && width > 1 && count(header) === width - 1
  const lacksCorner = isAbove && (unquoted(header.cells[empty] ?? '') === '' || /^"[^"]*"[^"]*$/.test(row.text))
  return { body: rows.slice(first), hasLabels: hasWordLabels || lacksCorner }
}

/** `,0,1,2` above a row that starts with 0 or with a name. */
function isNumberedHeader({ cells }: Row, next: Row | undefined, empty: number): boolean {
  const [corner, ...names] = cells.slice(empty).map(unquoted)
  const label = unquoted(next?.cells[empty] ?? '')
  return corner === '' && names.every((name, k) => name === String(k)) && (label === '0' || isWord(label))
}

function refuseSplitDecimals(rows: Row[]): void {
  const split = rows.find(({ text }) => text.includes(','))
  if (!split || !rows.every(({ text }) => /^[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i.test(text.trim()))) return
  throw parseError(
    split.number,
    `the comma in ${quote(split.text.trim())} could be a separator or a decimal comma. ` +
      "For two columns give `delimiter: ','`, and for one give `decimal: ','`",
  )
}

/** A line of sizes, and then indices within them. */
function refuseCoordinates([sizes, ...entries]: Row[]): void {
  if (entries.length === 0 || sizes.cells.length !== 3 || !sizes.cells.every((cell) => /^\d+$/.test(cell))) return
  const [rows, cols, count] = sizes.cells.map(Number)
  const isWithin = (cell: string, size: number): boolean => /^[1-9]\d*$/.test(cell) && Number(cell) <= size
  if (entries.length < SAMPLE_LINES - 1 ? count !== entries.length : count < entries.length) return
  if (entries.length < 3 || !entries.every(({ cells: [i, j] }) => isWithin(i, rows) && isWithin(j, cols))) return
  throw parseError(
    sizes.number,
    'this looks like a Matrix Market file without its banner. Add one such as ' +
      "'%%MatrixMarket matrix coordinate real general', or for a table of three columns give `delimiter: ' '`",
  )
}

/** pandas heads its columns with 0, 1, 2 …, and writes every real number with a point or an exponent. */
function refuseColumnNumbers([first, second]: Row[]): void {
  if (first.cells.length < 2 || !first.cells.every((cell, k) => cell === String(k))) return
  if (!second?.cells.every((cell) => /[.,e]/i.test(cell))) return
  const advice = 'Give `headerRows: 1` to skip it, or `headerRows: 0` to keep it'
  throw parseError(first.number, `the row ${quote(first.text)} could be data or the numbers of the columns. ${advice}`)
}

function decimalOf(rows: Row[], delimiter: Delimiter): '.' | ',' {
  const marked = (mark: string): string[] => rows.flatMap(({ cells }) => cells.filter((cell) => cell.includes(mark)))
  const decimal = marked(',').length > marked('.').length ? ',' : '.'
  // Semicolons go with decimal commas and the rest with points. The other mark may be one between thousands.
  const cells = marked(decimal)
  if ((delimiter === ';') === (decimal === ',') || cells.length === 0) return decimal
  if (!cells.every((cell) => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell))) return decimal
  throw parseError(
    rows.find((row) => row.cells.includes(cells[0]))?.number ?? 1,
    `the mark in ${quote(cells[0])} could be a decimal one or a thousands separator. ` +
      `If it is decimal give \`decimal: '${decimal}'\`, and else save the numbers without it`,
  )
}
