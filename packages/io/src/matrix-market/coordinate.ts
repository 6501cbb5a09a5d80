import { grown } from '../entries/arrays.ts'
import { EntryList } from '../entries/entry-list.ts'
import type { Scanner } from '../text/scanner.ts'
import { type Body, readValue } from './body.ts'
import type { Header } from './header.ts'
import { readPlainEntries } from './plain-entries.ts'

/** One entry a line, with its indices. */
export class CoordinateBody extends EntryList implements Body {
  private readonly header: Header

  constructor(header: Header) {
    super(header, header.field === 'complex' ? 2 : 1, "write 'general' in the banner")
    this.header = header
  }

  reserve(capacity: number): void {
    this.row = grown(this.row, capacity)
    this.col = grown(this.col, capacity)
    this.values = grown(this.values, this.width * capacity)
  }

  readPlainEntries(scanner: Scanner, k: number): number {
    const { object, field, symmetry, rows, cols } = this.header
    if (object === 'vector') return k
    const numbers = field === 'pattern' ? 0 : this.width
    // Until the triangle is known only the diagonal is plain.
    const below = symmetry === 'general' || this.side > 0
    const above = symmetry === 'general' || this.side < 0
    return readPlainEntries(scanner, { rows, cols, numbers, below, above }, this.row, this.col, this.values, k)
  }

  readEntry(scanner: Scanner, k: number): void {
    const { header } = this
    const i = readIndex(scanner, 'the row index', header.rows)
    const j = header.object === 'vector' ? 0 : readIndex(scanner, 'the column index', header.cols)
    this.row[k] = i
    this.col[k] = j
    if (header.field === 'pattern') this.values[k] = 1
    else readValue(scanner, this.values, this.width, k)
    this.noteSide(k, scanner.line)
  }
}

/** Reads an index from 1 to `size`, and returns it counted from 0. */
function readIndex(scanner: Scanner, what: string, size: number): number {
  const index = scanner.integer(what)
  if (index >= 1 && index <= size) return index - 1
  throw scanner.error(
    index === 0
      ? `${what} is 0, but Matrix Market counts from 1. If the file is zero-based, add 1 to every index`
      : `${what} ${index} is out of range: it must be from 1 to ${size}`,
  )
}
