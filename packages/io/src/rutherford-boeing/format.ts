/** Writes assembled Boeing files, in lines of at most 80 columns that a Fortran program can read. */
import { countListed, type Listing } from '../entries/listing.ts'
import { isListed } from '../entries/symmetry.ts'
import { formatWhole } from '../text/output.ts'

const [LINE_COLUMNS, TITLE_COLUMNS, COUNT_COLUMNS] = [80, 72, 14]

/** Seventeen digits give back any double. With a sign, an exponent of three digits and a blank they take 25 columns. */
const REAL: Layout = { perLine: 3, width: 25, descriptor: '(3E25.16)' }

const SYMMETRY_LETTERS = { general: 'u', symmetric: 's', hermitian: 'h', 'skew-symmetric': 'z' }

interface Layout {
  readonly perLine: number
  readonly width: number
  readonly descriptor: string
}

export function* formatBoeing(
  listing: Listing,
  comment: string,
  format: 'rutherford-boeing' | 'harwell-boeing',
): Generator<string, void> {
  const { matrix, columns, field, symmetry } = listing
  const { rows, cols } = matrix
  const entries = countListed(columns, symmetry)
  const numbers = field === 'pattern' ? 0 : field === 'complex' ? 2 : 1
  const layouts = [wholeLayout(entries + 1), wholeLayout(rows), field === 'integer' ? integerLayout(listing) : REAL]
  const lines = [cols + 1, entries, numbers * entries].map((count, k) => Math.ceil(count / layouts[k].perLine))
  const type = `${field[0]}${rows === cols ? SYMMETRY_LETTERS[symmetry] : 'r'}a`
  const isHarwell = format === 'harwell-boeing'
  const counts = (...values: number[]): string => values.map((value) => String(value).padStart(COUNT_COLUMNS)).join('')

  yield `${titleOf(comment)}CHOLLA  \n`
  yield `${counts(lines[0] + lines[1] + lines[2], ...lines, ...(isHarwell ? [0] : []))}\n`
  yield `${(isHarwell ? type.toUpperCase() : type).padEnd(COUNT_COLUMNS)}${counts(rows, cols, entries, 0)}\n`
  yield `${layouts[0].descriptor.padEnd(16)}${layouts[1].descriptor.padEnd(16)}${numbers > 0 ? layouts[2].descriptor : ''}\n`
  yield* inLines(layouts[0], pointers(listing))
  yield* inLines(
    layouts[1],
    listed(listing, 1, (i) => String(i + 1)),
  )
  const formatValue = field === 'integer' ? formatWhole : formatExponential
  yield* inLines(
    layouts[2],
    listed(listing, numbers, (_, at) => formatValue(columns.values[at])),
  )
}

/** One line of printable ASCII, since the key that follows is found by counting bytes. */
function titleOf(comment: string): string {
  const title = comment.replace(/\s+/g, ' ').replace(/[^ -~]/gu, '?')
  return title.slice(0, TITLE_COLUMNS).padEnd(TITLE_COLUMNS)
}

/** Fields with room for `widest`, and a blank. */
function wholeLayout(widest: number): Layout {
  const width = formatWhole(widest).length + 1
  const perLine = Math.max(1, Math.floor(LINE_COLUMNS / width))
  return { perLine, width, descriptor: `(${perLine}I${width})` }
}

function integerLayout(listing: Listing): Layout {
  let largest = 0
  for (const size of listed(listing, 1, (_, at) => Math.abs(listing.columns.values[at])))
    largest = Math.max(largest, size)
  return wholeLayout(-largest)
}

function formatExponential(value: number): string {
  if (!Number.isFinite(value)) return String(value)
  const [digits, exponent] = Math.abs(value).toExponential(16).split('e')
  return `${value < 0 || Object.is(value, -0) ? '-' : ''}${digits}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`
}

function* pointers({ columns, symmetry }: Listing): Generator<string, void> {
  let pointer = 1
  yield '1'
  for (let j = 0; j < columns.count; j++) {
    for (let position = columns.start(j), end = columns.end(j); position < end; position++) {
      if (isListed(symmetry, columns.rowAt(position, j), j)) pointer++
    }
    yield String(pointer)
  }
}

/** What `take` makes of each of the `parts` numbers of each listed entry, given its row and its place in the values. */
function* listed<T>(
  { columns, symmetry }: Listing,
  parts: number,
  take: (i: number, at: number) => T,
): Generator<T, void> {
  for (let j = 0; j < columns.count; j++) {
    for (let position = columns.start(j), end = columns.end(j); position < end; position++) {
      const i = columns.rowAt(position, j)
      if (isListed(symmetry, i, j)) for (let part = 0; part < parts; part++) yield take(i, parts * position + part)
    }
  }
}

function* inLines({ perLine, width }: Layout, fields: Iterable<string>): Generator<string, void> {
  let line = ''
  for (const field of fields) {
    line += field.padStart(width)
    if (line.length < perLine * width) continue
    yield `${line}\n`
    line = ''
  }
  if (line !== '') yield `${line}\n`
}
