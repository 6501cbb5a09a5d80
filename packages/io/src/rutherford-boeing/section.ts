/** One array of a Boeing file: a known count of numbers, so many to a line. */
import { grown, nextCapacity } from '../entries/arrays.ts'
import { quote } from '../errors.ts'
import { isBlank, isDigit, isLineBreak, POINT } from '../text/ascii.ts'
import { readDecimal } from '../text/decimal.ts'
import type { Scanner } from '../text/scanner.ts'
import { type FortranFormat, fieldValue } from './fortran.ts'

export interface Section {
  /** In the plural, for a message. */
  readonly name: string
  readonly format: FortranFormat
  readonly count: number
}

/** No format has a wider field. */
const MAX_FIELD_BYTES = 1200

/** Reads the sections of a file in turn. */
export class SectionReader {
  readonly scanner: Scanner
  private readonly onBlock: () => void
  /** Whether the last line's fields all ended where the format says. */
  private isAligned = false

  constructor(scanner: Scanner, onBlock: () => void) {
    this.scanner = scanner
    this.onBlock = onBlock
  }

  /** Reads all of a section. `check` gets each line's numbers, from `start` to `end`, while the scanner is on it. */
  async read<A extends Int32Array | Float64Array>(
    section: Section,
    empty: A,
    check?: (line: Float64Array, start: number, end: number, array: A) => void,
  ): Promise<A> {
    const { scanner } = this
    const { name, format, count } = section
    const line = new Float64Array(Math.min(format.perLine, count))
    let array = empty
    this.isAligned = false
    for (let start = 0; start < count; ) {
      while (!scanner.findLine()) {
        this.onBlock()
        if (await scanner.nextBlock()) continue
        throw scanner.errorAtEnd(`the file is truncated: it ends after ${start} of ${count} ${name}`)
      }
      const end = Math.min(start + format.perLine, count)
      if (end > array.length) array = grown(array, nextCapacity(end, count))
      this.readLine(section, line, end - start)
      for (let k = start; k < end; k++) array[k] = line[k - start]
      check?.(line, start, end, array)
      scanner.skipLine()
      start = end
    }
    return array
  }

  /** Words come first, since many programs and editors do not keep to the columns. Fields that touch need them. */
  private readLine(section: Section, line: Float64Array, expected: number): void {
    const { bytes, at: start, lacksLineBreak } = this.scanner
    const { format } = section
    let end = start
    while (!isLineBreak(bytes[end])) end++
    while (isBlank(bytes[end - 1])) end--
    if (expected < format.perLine) end = beforeLeftovers(bytes, start + expected * format.width, format.width, end)
    const spare = end - start - expected * format.width
    const words = this.readWords(format, line, expected, end)
    if (words === expected) {
      if (lacksLineBreak && spare < 0 && this.isAligned) throw this.scanner.error(cutShort(section))
    } else {
      // The last field may be short, as a zero written 0.0 is. Only exponents show that the columns have not slipped.
      const isLastShort = spare < 0 && format.kind === 'exponent' && !lacksLineBreak
      this.readColumns(section, line, expected, isLastShort ? start : start + spare, end)
    }
    this.isAligned = spare === 0
  }

  /** Gives the count of words, or −1 if there are too many or one is not a number. */
  private readWords(format: FortranFormat, line: Float64Array, expected: number, end: number): number {
    const { bytes, at: start } = this.scanner
    let count = 0
    for (let at = start; at < end; count++) {
      if (count > 0 && count === expected - 1) this.isAligned = at - start === count * format.width
      while (isBlank(bytes[at])) at++
      const first = at
      while (at < end && !isBlank(bytes[at])) at++
      if (count === expected || !this.readField(format, first, at, line, count)) return -1
    }
    return count
  }

  /** The fields lie from `first`, which is past the cursor if the line is indented, to `last`. */
  private readColumns(section: Section, line: Float64Array, expected: number, first: number, last: number): void {
    const { bytes, at: start } = this.scanner
    const { format } = section
    if (first < start || !bytes.subarray(start, first).every(isBlank)) throw this.refusal(section, expected)
    for (let k = 0; k < expected; k++) {
      let at = first + k * format.width
      let end = Math.max(at, Math.min(at + format.width, last))
      while (end > at && isBlank(bytes[end - 1])) end--
      while (at < end && isBlank(bytes[at])) at++
      if (!this.readField(format, at, end, line, k)) throw this.refusal(section, expected)
    }
  }

  private readField(format: FortranFormat, start: number, end: number, line: Float64Array, k: number): boolean {
    const { bytes, words } = this.scanner
    if (start === end || end - start > MAX_FIELD_BYTES) return false
    let at = start + +!isDigit(bytes[start])
    while (at < end && isDigit(bytes[at])) at++
    const isPlain =
      format.kind === 'integer'
        ? at === end && bytes[start] !== POINT
        : at < end && bytes[at] === POINT && (format.scale === 0 || bytes[end - 4] > 0x39)
    if (isPlain && readDecimal(words, start, line, k) === end && (format.scale === 0 || end - 4 > at)) return true
    const value = fieldValue(this.scanner.text(start, end), format)
    line[k] = value ?? 0
    return value !== undefined
  }

  private refusal({ name, format }: Section, expected: number): Error {
    const { scanner } = this
    const { bytes, at } = scanner
    const text = scanner
      .text(at, Math.min(bytes.length, at + MAX_FIELD_BYTES))
      .split(/[\r\n]/, 1)[0]
      .trim()
    const words = text.split(/\s+/)
    const wanted = `${expected} ${name} in the format ${quote(format.text)}`
    const odd = words.find((word) => fieldValue(word, format) === undefined)
    if (odd === undefined) {
      const cause = words.length < expected ? 'truncated' : 'too long'
      return scanner.error(`the line is ${cause}: it must hold ${wanted}. Check it against the sizes in the header`)
    }
    const isAmbiguous = format.kind === 'exponent' && /^[+-]?\d+(E[+-]?\d+)?$/i.test(odd)
    const advice = isAmbiguous
      ? `. Without a decimal point, Fortran would divide it by 1e${format.decimals}. Add one`
      : ''
    return scanner.error(`the line must hold ${wanted}, got ${quote(odd)}${advice}`)
  }
}

/** Some old programs left parts of an earlier line at the end of a short one. A blank field sets them apart. */
function beforeLeftovers(bytes: Uint8Array, fieldsEnd: number, width: number, end: number): number {
  const isApart = end > fieldsEnd + width && bytes.subarray(fieldsEnd, fieldsEnd + width).every(isBlank)
  return isApart && !isBlank(bytes[fieldsEnd - 1]) ? fieldsEnd : end
}

function cutShort({ name, format }: Section): string {
  return `the file is truncated: the last of the ${name} does not fill its field of ${format.width} columns`
}
