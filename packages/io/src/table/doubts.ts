/** Refusals of tables whose first row or outer columns could be read in two ways. */
import type { ChollaError } from '@cholla/core'
import { parseError, quote } from '../errors.ts'
import { isWord, unquoted } from './cells.ts'
import { filledCells, type Row, SAMPLE_LINES } from './sample.ts'

/** A line of sizes, and then indices within them. */
export function refuseCoordinates([sizes, ...entries]: Row[]): void {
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

/** Whether a cell could be a year at the head of a column. */
export function isYear(cell: string): boolean {
  return /^(19|20)\d\d$/.test(cell)
}

/** Years, or the 0, 1, 2 … of pandas, which writes every real number with a point or an exponent. */
export function refuseColumnNumbers([first, second]: Row[]): void {
  const { cells } = first
  if (!second || cells.length < 2 || !cells.every((cell, k) => cell === String(Number(cells[0]) + k))) return
  const isOfPandas = cells[0] === '0' && second.cells.every((cell) => /[.,e]/i.test(cell))
  if (isOfPandas || (isYear(cells[0]) && !second.cells.every(isYear))) throw doubtfulHeader(first)
}

/** A label and numbers are also how a header such as `name,2020,2021` looks, unless there is one above them. */
export function refuseLabelledHeader(header: Row | undefined, [first, second]: Row[], empty: number): void {
  const [label, next] = [first, second].map((row) => unquoted(row?.cells[empty] ?? ''))
  if (!second || !isWord(label) || areInSeries(label, next)) return
  const width = filledCells(first).length
  const names = header ? filledCells(header).length : 0
  const isCornerEmpty = unquoted(header?.cells[empty] ?? '') === ''
  const isNamed = names === width || (names === width - 1 && (isCornerEmpty || names > 1 || first.text.startsWith('"')))
  // What passes for a header may be a title of as many words.
  const hasYears = ({ cells }: Row): boolean =>
    cells
      .slice(empty + 1)
      .map(unquoted)
      .every(isYear)
  if (!isNamed || (width > 2 && hasYears(first) && !hasYears(second))) throw doubtfulHeader(first)
}

/** As x and y are, or row1 and row2. */
function areInSeries(first: string, second: string): boolean {
  if (first.length === 1 && second.length === 1) return second.charCodeAt(0) === first.charCodeAt(0) + 1
  return first.replace(/\d+/g, '0') === second.replace(/\d+/g, '0')
}

function doubtfulHeader({ number, text }: Row): ChollaError {
  const advice = `Give \`headerRows: ${number}\` to skip it, or \`headerRows: ${number - 1}\` to keep it`
  return parseError(number, `the row ${quote(text)} could be data or the numbers of the columns. ${advice}`)
}

/** An empty column at either side is padding, unless the header names it along with all the others. */
export function refuseEmptyColumn(header: Row, body: Row[]): void {
  if (header.cells.length !== body[0].cells.length || filledCells(header).length !== header.cells.length) return
  const column = [0, header.cells.length - 1].find((k) => body.every(({ cells }) => !cells[k]))
  if (column === undefined) return
  throw parseError(
    header.number,
    `the column ${quote(header.cells[column])} is empty. Write 0 where an entry is zero, ` +
      `or give \`headerRows: ${header.number}\` to leave the column out`,
  )
}
