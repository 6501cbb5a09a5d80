/** How a table is written, told from its first lines. What could be read in two ways is refused. */
import { parseError } from '../errors.ts'
import type { Delimiter, ReadOptions } from '../read-options.ts'
import { isComment, isWord, splitCells, unquoted } from './cells.ts'
import { decimalOf, hasDecimalCommas } from './decimal-mark.ts'
import { refuseColumnNumbers, refuseCoordinates, refuseEmptyColumn, refuseLabelledHeader } from './doubts.ts'
import { countLabelColumns, findFirstRow } from './frame.ts'
import { filledCells, hasNumbers, type Line, linesOf, NO_NUMBERS, type Row, SAMPLE_LINES } from './sample.ts'

export interface Dialect {
  readonly delimiter: Delimiter
  readonly decimal: '.' | ','
  /** The last line of the titles and the header, or 0. */
  readonly headerRows: number
  /** The line of the first row of numbers. */
  readonly firstLine: number
  /** The cells of that line, empty ones too. */
  readonly cells: number
  /** The cells before the numbers of a row: empty ones, and then labels. */
  readonly margin: number
  readonly labelColumns: number
  /** Whether the table lies within a larger sheet, so that empty rows above and below it are no part of it. */
  readonly isInSheet: boolean
}

export function dialectOf(sample: string, options: ReadOptions): Dialect {
  const all = linesOf(sample)
  const written = all.filter(({ text }) => text.trim() !== '')
  const skipped = options.headerRows ?? 0
  const lines = written.filter(({ number, text }) => number > skipped && !isComment(text)).slice(0, SAMPLE_LINES)
  const declared = options.delimiter ?? (/^sep=([,;|\t])$/i.exec(all[0].text)?.[1] as Delimiter | undefined)
  const delimiter = declared ?? delimiterOf(lines, options.decimal)
  const split = (line: Line): Row => ({ ...line, cells: splitCells(line.text, delimiter) })
  const rows = lines.map(split).filter((row) => filledCells(row).length > 0)
  const empty = Math.min(...rows.filter(hasNumbers).map(({ cells }) => cells.findIndex(Boolean)))
  if (!Number.isFinite(empty)) throw parseError(lines[0]?.number ?? 1, sample.trim() ? NO_NUMBERS : 'the file is empty')

  const body = rows.slice(options.headerRows === undefined ? findFirstRow(rows, empty, options.labelColumns) : 0)
  const firstLine = body[0].number
  const above = written
    .filter(({ number }) => number < firstLine)
    .slice(-SAMPLE_LINES)
    .map(split)
  const titles = above.filter((row) => !isComment(row.text) && filledCells(row).length > 0)
  const header = titles.at(-1)
  if (declared === undefined && delimiter === ',' && options.decimal === undefined) {
    if (hasDecimalCommas(body, header ?? above.at(-1))) return dialectOf(sample, { ...options, decimal: ',' })
  }

  const labelColumns = options.labelColumns ?? countLabelColumns(header, body, empty, delimiter)
  const margin = empty + labelColumns
  const numbers = body.map((row) => ({ ...row, cells: row.cells.slice(margin).map(unquoted).filter(Boolean) }))
  if (declared === undefined && delimiter === ' ' && !header && skipped === 0) refuseCoordinates(numbers)
  if (options.headerRows === undefined) {
    if (header) refuseEmptyColumn(header, body)
    if (labelColumns > 0) refuseLabelledHeader(header, body, empty)
    if (!header || filledCells(header).length < numbers[0].cells.length) refuseColumnNumbers(numbers)
  }
  return {
    delimiter,
    decimal: options.decimal ?? decimalOf(numbers, delimiter),
    headerRows: options.headerRows ?? header?.number ?? 0,
    firstLine,
    cells: body[0].cells.length,
    margin,
    labelColumns,
    isInSheet: empty > 0 || titles.some(({ cells }) => cells.at(-1) === ''),
  }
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
