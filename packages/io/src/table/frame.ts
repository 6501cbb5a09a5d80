/** What stands around the numbers of a table: titles and a header above them, and labels beside them. */
import type { ChollaError } from '@cholla/core'
import { parseError, quote } from '../errors.ts'
import type { Delimiter } from '../read-options.ts'
import { cellValue, isNumeric, isPlaceholder, isWord, unquoted } from './cells.ts'
import { filledCells, hasNumbers, NO_NUMBERS, type Row } from './sample.ts'

/** The index of the first row after the titles and the header. Each row starts with `empty` empty cells. */
export function findFirstRow(rows: Row[], empty: number, labelColumns: number | undefined): number {
  const numeric = rows.filter(hasNumbers)
  const width = widthOf(numeric)
  const labels = labelColumns ?? Number(rows.length > 1 && endsInLabelledRows(numeric, empty))

  /** A row of numbers with a slip in it must not pass for a title. */
  function isTitle(row: Row): boolean {
    const cells = filledCells(row)
    if (isPlaceholder(row.text.trim())) return false
    if (cells.length === width && !row.cells.slice(empty + labels).some(isWord)) return false
    const [words, numbers] = [cells.filter(isWord).length, cells.filter(isNumeric).length]
    if (numbers === 0) return words > 0
    if (cells.length === width) return 2 * words > width
    return words > numbers || (words === numbers && row === rows[0])
  }
  // A line of stars is a missing value, unless a title follows it.
  const numbered = rows.findIndex((row) => !isTitle(row) && row.cells.some(isNumeric))
  const first = (numbered < 0 ? rows : rows.slice(0, numbered)).findLastIndex(isTitle) + 1
  if (first === rows.length) throw parseError(rows[0].number, NO_NUMBERS)
  return first + Number(isNumberedHeader(rows[first], rows[first + 1], empty))
}

/** By the last rows, since the first may be titles. */
function widthOf(rows: Row[]): number {
  return Math.max(...rows.slice(-2).map((row) => filledCells(row).length))
}

function endsInLabelledRows(rows: Row[], empty: number): boolean {
  const isLabelled = ({ cells }: Row): boolean => isWord(cells[empty] ?? '') && !cells.slice(empty + 1).some(isWord)
  return widthOf(rows) > 1 && rows.slice(-2).every(isLabelled)
}

/** An empty corner and numbers above a row that starts with a name, or `,0,1,2` above one that starts with 0. */
function isNumberedHeader({ cells }: Row, next: Row | undefined, empty: number): boolean {
  const [corner, ...names] = cells.slice(empty).map(unquoted)
  const label = unquoted(next?.cells[empty] ?? '')
  return corner === '' && (isWord(label) || (label === '0' && names.every((name, k) => name === String(k))))
}

/** 1 if each row starts with a label, and else 0. */
export function countLabelColumns(header: Row | undefined, body: Row[], empty: number, delimiter: Delimiter): number {
  const firsts = body.map(({ cells }) => unquoted(cells[empty] ?? ''))
  const isNumber = (cell: string): boolean => (cellValue(cell, '.') ?? cellValue(cell, ',')) !== undefined
  const isIndex = (cell: string): boolean => /^\d+$/.test(cell)

  // pandas and R leave the corner above the labels empty, or leave it out.
  const names = header ? filledCells(header).map(unquoted) : []
  const isAbove = header !== undefined && names.length === widthOf(body) - 1
  if (isAbove && /^"[^"]*"[^"]*$/.test(body[0].text) && !body[0].cells[empty].includes(',')) return 1
  if (isAbove && unquoted(header.cells[empty] ?? '') === '') {
    if (firsts.filter(isNumber).every(isIndex)) return 1
    throw doubtfulLabels(header, `${quote(header.text)} has no name for it`)
  }
  if ((header || body.length > 1) && endsInLabelledRows(body, empty)) {
    if (!firsts.some(isNumber)) return 1
    throw doubtfulLabels(body[firsts.findIndex(isWord)], 'it holds both numbers and words')
  }
  if (!isAbove || header.cells.at(-1) === '' || !firsts.every(isIndex)) return 0
  if (names.every((name, k) => name === `V${k + 1}` || name === `X${k + 1}`)) return 1
  const counts = Number(firsts[0]) <= 1 && firsts.every((cell, k) => Number(cell) === Number(firsts[0]) + k)
  const isHeader = names.length > 1 && delimiter !== ' ' && new Set(firsts).size === firsts.length
  if (counts || isHeader) throw doubtfulLabels(header, `${quote(header.text)} names one column too few`)
  return 0
}

function doubtfulLabels({ number }: Row, reason: string): ChollaError {
  const advice = 'Give `labelColumns: 1` to skip it, or `labelColumns: 0` to keep it'
  return parseError(number, `the first column could be data or the labels of the rows: ${reason}. ${advice}`)
}
