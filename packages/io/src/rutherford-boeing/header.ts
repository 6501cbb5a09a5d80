/** The four or five lines that start a Harwell-Boeing or Rutherford-Boeing file. */
import type { FileSymmetry } from '../entries/symmetry.ts'
import { parseError, quote } from '../errors.ts'
import { checkSize } from '../limits.ts'
import type { ReadOptions } from '../read-options.ts'
import type { Scanner } from '../text/scanner.ts'
import { type FortranFormat, parseFormat } from './fortran.ts'

export interface Header {
  /** The numbers in one value: 0 for a pattern, 2 if complex. */
  readonly numbers: number
  readonly symmetry: FileSymmetry
  readonly isRectangular: boolean
  readonly isElemental: boolean
  readonly rows: number
  /** For an elemental matrix, the elements. */
  readonly cols: number
  readonly indices: number
  /** The values of an elemental matrix, or 0 if the file does not say. */
  readonly elementValues: number
  /** About how many lines the file has. */
  readonly lines: number
  /** The line of the type and the sizes. */
  readonly line: number
  /** Of the pointers, indices, values and right-hand sides. */
  readonly formats: readonly string[]
  readonly formatLine: number
  readonly rightHandSides?: { readonly isSparse: boolean; readonly count: number; readonly indices: number }
}

const SYMMETRIES: Record<string, FileSymmetry> = {
  u: 'general',
  r: 'general',
  s: 'symmetric',
  h: 'hermitian',
  z: 'skew-symmetric',
}

/** A header line has 80 characters. One of many times that is something else. */
const MAX_HEADER_LINE = 1000

/** How many lines that are not blank precede the type: 2, or 1 if the title is blank. Nothing for another format. */
export function linesBeforeType(head: string): number | undefined {
  const lines = head.split(/[\r\n]/).filter((line) => /[^ \t]/.test(line))
  return [2, 1].find(
    (k) =>
      /^\s*\d+(\s+\d+){2,4}\s*$/.test(lines[k - 1]) &&
      /^\s*[a-z]{2}[ae]\s+-?\d/i.test(lines[k]) &&
      !isTableRow(lines, k),
  )
}

/** A table may have a header of numbers and a first label like a type, but no formats in brackets below. */
function isTableRow(lines: string[], k: number): boolean {
  return !/^\s*[rcipq][suhzr]/i.test(lines[k]) && !/^\s*\(/.test(lines[k + 1])
}

export async function readHeader(scanner: Scanner, linesBefore: number, limits: ReadOptions): Promise<Header> {
  async function lineOf(what: string): Promise<string> {
    const text = await scanner.nextText()
    if (text === undefined) throw scanner.errorAtEnd(`the file is truncated: it ends before ${what}`)
    return text.slice(0, MAX_HEADER_LINE)
  }
  let counts = ''
  for (let k = 0; k < linesBefore; k++, scanner.skipLine()) counts = await lineOf('the type')
  const sizes = parseSizes(scanner, await lineOf('the type'))
  const { rows, cols, indices, elementValues, isElemental } = sizes
  checkSize({ rows, cols, entries: isElemental ? Math.max(indices, elementValues) : indices }, limits, scanner.line)
  scanner.skipLine()

  const formats = (await lineOf('the formats')).match(/\((?:[^()]|\([^()]*\))*\)/g) ?? []
  const formatLine = scanner.line
  scanner.skipLine()

  // Some files have the fifth line although they count no lines of right-hand sides.
  const fifth = /^([a-z])[a-z ]{0,2}\s*(\d*)\s*(\d*)/i.exec(await lineOf('the pointers'))
  if (fifth) scanner.skipLine()
  const [dataLines, , , , rightHandLines] = counts.split(/\s+/).map(Number)
  const header = { ...sizes, lines: scanner.line + dataLines, formats, formatLine }
  if (!fifth || !(rightHandLines > 0)) return header
  return {
    ...header,
    rightHandSides: { isSparse: /m/i.test(fifth[1]), count: Number(fifth[2]), indices: Number(fifth[3]) },
  }
}

function parseSizes(scanner: Scanner, text: string): Omit<Header, 'lines' | 'formats' | 'formatLine'> {
  const [type, ...words] = text.toLowerCase().split(/\s+/)
  if (!/^[rcipq][suhzr][ae]$/.test(type) || /^[pq]z/.test(type)) {
    throw scanner.error(
      `the type must be a letter each of RCIPQ, SUHZR and AE, and no skew pattern, got ${quote(type)}`,
    )
  }
  if (words.length < 3 || words.length > 4 || words.some((word) => !/^\d+$/.test(word))) {
    throw scanner.error(`the type must be followed by 3 or 4 sizes, each 0 or more, got ${quote(words.join(' '))}`)
  }
  const [rows, cols, indices, elementValues = 0] = words.map(Number)
  const symmetry = SYMMETRIES[type[1]]
  const isElemental = type[2] === 'e'
  if (!isElemental && symmetry !== 'general' && rows !== cols) {
    throw scanner.error(`a ${symmetry} matrix must be square, got ${rows} × ${cols}`)
  }
  const numbers = type[0] === 'c' ? 2 : /[pq]/.test(type[0]) ? 0 : 1
  const isRectangular = type[1] === 'r'
  return { numbers, symmetry, isRectangular, isElemental, rows, cols, indices, elementValues, line: scanner.line }
}

const SECTIONS = ['pointers', 'indices', 'values', 'right-hand sides'] as const

export function formatOf({ formats, formatLine, numbers }: Header, name: (typeof SECTIONS)[number]): FortranFormat {
  const k = SECTIONS.indexOf(name)
  const text = k === 3 && numbers === 0 ? formats.slice(2).at(-1) : formats[k]
  const format = text === undefined ? undefined : parseFormat(text)
  if (format && (k >= 2 || format.kind === 'integer')) return format
  const example = k < 2 ? '(16I5)' : '(4E20.12)'
  const got = text === undefined ? 'none' : quote(text)
  throw parseError(formatLine, `the format of the ${name} must be one repeated field, such as ${example}, got ${got}`)
}
