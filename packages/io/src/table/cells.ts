/** The cells of a table as text. */
import type { Delimiter } from '../read-options.ts'
import { nonFiniteValue } from '../text/decimal.ts'

export type Pair = [re: number, im?: number]

/** No number is longer, even with every digit of a subnormal and an imaginary part. */
const MAX_NUMBER_LENGTH = 4000

/** Enough of a line to tell a comment from a row. */
export const COMMENT_LENGTH = 100

/** In any language and encoding: #N/A, #NV, #¡VALOR!, #Н/Д, #Num!, and the #### of a column that is too narrow. */
const SHEET_ERROR = /^#(#+|[¡¿\p{Lu}\ufffd][\p{Lu}\ufffd\d/._]+[!?]?|\p{Lu}\p{L}+[!?]|Error|n\/a|nv)$/u

/** What other programs write in place of a number. LibreOffice's Err:502 has a word for each language. */
const NO_VALUE =
  /^(<?n[./]?a\.?>?|#N\/A.*|null|none|nil|missing|undefined|indeterminate|true|false|\\N|[+-]?nan[(qs].?(ind|nan)?\)?|[\p{L}\ufffd]+\s?:5\d\d)$/iu

/** A row that starts with a spreadsheet's error is not a comment. */
export function isComment(line: string): boolean {
  const text = line.trim().slice(0, COMMENT_LENGTH)
  if (!text.startsWith('#')) return text.startsWith('%')
  const [first, ...rest] = text.split(/[,;|\t]/)[0].split(/ +/)
  return first !== '#N/A' && (!SHEET_ERROR.test(first) || rest.some(isWord))
}

/** The cells of a line, trimmed, with their quotes. */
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

/** Whether a cell is a number or a botched one, such as $5 or <0.01. */
export function isNumeric(cell: string): boolean {
  const text = unquoted(cell)
  return /^[^\p{L}\ufffd_#]*\p{Nd}/u.test(text) || cellValue(text, '.') !== undefined
}

/** Whether a cell stands for a number that is missing: NA, an error, or marks such as Fortran's ****, but no ruler. */
export function isPlaceholder(cell: string): boolean {
  const text = unquoted(cell)
  return SHEET_ERROR.test(text) || NO_VALUE.test(text) || /^([*?.–—]+|--?)$/.test(text)
}

/** Whether a cell is text, as opposed to a number, a botched number, or a mark for a missing one. */
export function isWord(cell: string): boolean {
  return unquoted(cell) !== '' && !isPlaceholder(cell) && !isNumeric(cell)
}
