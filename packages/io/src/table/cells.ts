/** The cells of a table as text. */
import type { Delimiter } from '../read-options.ts'
import { nonFiniteValue } from '../text/decimal.ts'

export type Pair = [re: number, im?: number]

/** No number is longer, even with every digit of a subnormal and an imaginary part. */
const MAX_NUMBER_LENGTH = 4000

/** A spreadsheet's errors, such as #N/A, are missing values and not comments. */
export function isComment(line: string): boolean {
  return /^[ \t]*(%|#(?!N\/A|[A-Z/0]+[!?]|#+(?:[,;\t]|$)))/.test(line)
}

/** The cells of a line, trimmed, with their quotes. A comment may end the line. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  const cells = ['']
  let isQuoted = false
  for (const character of delimiter === ' ' ? line.replaceAll('\t', ' ') : line) {
    if (character === '"') isQuoted = !isQuoted
    if (character === delimiter && !isQuoted) cells.push('')
    else cells[cells.length - 1] += character
  }
  return cells.map((cell) => cell.trim()).filter((cell) => cell !== '' || delimiter !== ' ')
}

export function unquoted(cell: string): string {
  return cell.length > 1 && cell.startsWith('"') && cell.endsWith('"') ? cell.slice(1, -1).trim() : cell
}

/** A real number, or a complex one as 1-2i or as NumPy's (1-2j). Nothing if the cell is neither. */
export function cellValue(cell: string, decimal: string): Pair | undefined {
  if (cell.length > MAX_NUMBER_LENGTH || cell.includes(decimal === ',' ? '.' : ',')) return undefined
  const text = unquoted(cell).replaceAll(',', '.').replaceAll('−', '-')
  const real = realValue(text)
  if (real !== undefined) return [real]
  const parts = /^(.*)[ij]$/i.exec(text.replace(/^\((.*j)\)$/, '$1'))?.[1].split(/(?<=[^ed])(?=[+-])/i)
  if (parts === undefined || parts.length > 2) return undefined
  const [im, re] = [...parts.reverse(), '0'].map(realValue)
  return re === undefined || im === undefined ? undefined : [re, im]
}

function realValue(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(text)
    ? Number(text.replace(/d/i, 'e'))
    : nonFiniteValue(text)
}

/** Whether a cell is text, as opposed to a number, a botched number, or a mark for a missing one. */
export function isWord(cell: string): boolean {
  const text = unquoted(cell)
  if (text === '' || /^(n\/?a|null|none|#[A-Z/0]+[!?]?|#+|[-?–])$/i.test(text)) return false
  return !/^[([{'=$€£+−＋－-]*[.,．]?\p{Nd}/u.test(text) && cellValue(text, '.') === undefined
}
