/** The banner and the size line of a Matrix Market file. */

import { type FileSymmetry, SYMMETRIES } from '../entries/symmetry.ts'
import { quote } from '../errors.ts'
import { checkSize } from '../limits.ts'
import type { ReadOptions } from '../read-options.ts'
import type { Scanner } from '../text/scanner.ts'

const OBJECTS = ['matrix', 'vector'] as const
const FORMATS = ['coordinate', 'array'] as const
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'complex', 'pattern'] as const

interface Banner {
  readonly object: (typeof OBJECTS)[number]
  readonly format: (typeof FORMATS)[number]
  readonly field: (typeof FIELDS)[number]
  readonly symmetry: FileSymmetry
}

export interface Header extends Banner {
  readonly rows: number
  readonly cols: number
  /** The lines of data that the file claims to hold. */
  readonly entries: number
}

const EXAMPLE = "'%%MatrixMarket matrix coordinate real general'"

/** Whether the first line that is not blank is meant as a banner, even a wrong one. */
export function startsAsMatrixMarket(head: string): boolean {
  return /^["']?(%* *matrix *market|%.{0,40}\b(matrix|vector)[ \t]+(coordinate|array)\b)/i.test(head.trimStart())
}

export async function readHeader(scanner: Scanner, limits: ReadOptions): Promise<Header> {
  const text = await scanner.nextText()
  if (text === undefined) throw scanner.errorAtEnd('the file is empty')
  const banner = parseBanner(scanner, text)
  checkCombination(scanner, banner)
  scanner.skipLine()
  while (!scanner.findData()) {
    if (!(await scanner.nextBlock())) throw scanner.errorAtEnd('the file is truncated: it ends before the size line')
  }
  const header = readSizes(scanner, banner)
  checkSize(header, limits, scanner.line)
  scanner.skipLine()
  return header
}

function parseBanner(scanner: Scanner, text: string): Banner {
  const [mark, ...words] = text.trim().toLowerCase().split(/\s+/, 6)
  if (!/^%%?matrixmarket$/.test(mark)) {
    throw scanner.error(`a Matrix Market file starts with a banner like ${EXAMPLE}, got ${quote(text)}`)
  }
  function choose<Word extends string>(name: string, choices: readonly Word[]): Word {
    const word = words.shift()
    if (word === undefined)
      throw scanner.error(`the banner is truncated: it names no ${name}. A full one is ${EXAMPLE}`)
    const choice = choices.find((known) => known === word)
    if (choice) return choice
    throw scanner.error(`the ${name} in the banner must be one of ${choices.join(', ')}, got ${quote(word)}`)
  }
  const banner = {
    object: choose('object', OBJECTS),
    format: choose('format', FORMATS),
    field: choose('field', FIELDS),
    symmetry: choose('symmetry', SYMMETRIES),
  }
  if (words[0]?.startsWith('%') === false) throw scanner.error(`the banner has the extra word ${quote(words[0])}`)
  return banner
}

function checkCombination(scanner: Scanner, { object, format, field, symmetry }: Banner): void {
  if (object === 'vector' && symmetry !== 'general') throw scanner.error(`a vector cannot be ${symmetry}`)
  if (field !== 'pattern') return
  if (format === 'array') throw scanner.error('a pattern needs the coordinate format, not array')
  if (symmetry === 'skew-symmetric') throw scanner.error('a pattern has no signs, so it cannot be skew-symmetric')
}

function readSizes(scanner: Scanner, banner: Banner): Header {
  const { object, format, symmetry } = banner
  const rows = readCount(scanner, 'the number of rows')
  const cols = object === 'vector' ? 1 : readCount(scanner, 'the number of columns')
  const entries = format === 'array' ? arrayEntries(banner, rows, cols) : readCount(scanner, 'the number of entries')
  if (scanner.hasWord()) {
    throw scanner.error(`the size line is too long for a ${object} in ${format} format, at ${quote(scanner.word())}`)
  }
  if (symmetry !== 'general' && rows !== cols) {
    throw scanner.error(`a ${symmetry} matrix must be square, got ${rows} × ${cols}`)
  }
  return { ...banner, rows, cols, entries }
}

function readCount(scanner: Scanner, what: string): number {
  const count = scanner.integer(what)
  if (count < 0) throw scanner.error(`${what} must not be negative, got ${count}`)
  return count
}

function arrayEntries({ symmetry }: Banner, rows: number, cols: number): number {
  if (symmetry === 'general') return rows * cols
  return (rows * (symmetry === 'skew-symmetric' ? rows - 1 : rows + 1)) / 2
}
