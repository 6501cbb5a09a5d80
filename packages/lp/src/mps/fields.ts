import { nonFiniteValue, quote, readDecimal, type Scanner } from '@cholla/io/internal'
import { decodeText, type NameTable } from './names.ts'

/** More than a sound line has, even with spaces in all its names. Further words are not looked at. */
const MAX_WORDS = 24

/** The columns, from 0, at which the six fields of the fixed form start. */
const FIELD_STARTS = [1, 4, 14, 24, 39, 49]
const NUMBER_FIELDS = [3, 5]
const NAME_WIDTH = 8
/** From here on a punched card had its sequence number. */
const SEQUENCE_COLUMN = 72
const TAB_WIDTH = 8

/** Fortran leaves out the letter of an exponent with three digits. */
const BARE_EXPONENT = /^([+-]?(?:\d+\.\d*|\.\d+))([+-]\d{3})$/

/** The fields of the scanner's line: its words, or what stands in the columns of the fixed form. */
export class Fields {
  count = 0
  /** What `number` has read, by field. */
  readonly values: Float64Array = new Float64Array(MAX_WORDS)
  private readonly starts = new Int32Array(MAX_WORDS)
  private readonly ends = new Int32Array(MAX_WORDS)
  private readonly scanner: Scanner

  constructor(scanner: Scanner) {
    this.scanner = scanner
  }

  /** Takes the words as fields, and returns the end of the line. Control characters count as blanks. */
  splitWords(): number {
    const { starts, ends } = this
    const { bytes } = this.scanner
    let { at } = this.scanner
    let count = 0
    for (let byte = bytes[at]; byte !== 0x0a && byte !== 0x0d; ) {
      if (byte <= 0x20 || count === MAX_WORDS) byte = bytes[++at]
      else {
        starts[count] = at
        while (byte > 0x20) byte = bytes[++at]
        ends[count++] = at
      }
    }
    this.count = count
    return at
  }

  /** Joins the words that share a field of the fixed form. If they do not keep to its columns, it returns false. */
  joinByColumns(): boolean {
    const { starts, ends } = this
    let count = 0
    let previous = -1
    for (let k = 0; k < this.count; k++) {
      const column = this.columnOf(starts[k])
      if (column >= SEQUENCE_COLUMN) break
      const field = FIELD_STARTS.filter((start) => start <= column).length - 1
      if (field !== previous) starts[count++] = starts[k]
      else if (field === 0 || NUMBER_FIELDS.includes(field)) return false
      else if (this.columnOf(ends[k]) > FIELD_STARTS[field] + NAME_WIDTH) return false
      if (field < 0) return false
      ends[count - 1] = ends[k]
      previous = field
    }
    this.count = count
    return count > 0
  }

  /** Drops a comment at the end of the line, and tells whether there was one. */
  dropComment(): boolean {
    for (let k = 2; k < this.count; k++) {
      if (!this.startsWith(k, '$') && !this.startsWith(k, '*')) continue
      this.count = k
      return true
    }
    return false
  }

  get isIndented(): boolean {
    return this.starts[0] > this.scanner.at
  }

  /** Whether field `k` starts just where the fixed form has the name of a row or a bound's column. */
  isThirdFixedField(k: number): boolean {
    return this.starts[k] - this.scanner.at === FIELD_STARTS[2]
  }

  startsWith(k: number, character: string): boolean {
    return this.scanner.bytes[this.starts[k]] === character.charCodeAt(0)
  }

  /** From field `k` to field `last`. */
  text(k: number, last: number = k): string {
    return decodeText(this.scanner.bytes.subarray(this.starts[k], this.ends[last]))
  }

  quoted(k: number): string {
    return quote(this.text(k))
  }

  /** Field `k` in capitals, cut where it is longer than any keyword. */
  keyword(k: number): string {
    const { bytes } = this.scanner
    let word = ''
    for (let at = this.starts[k]; at < this.ends[k] && word.length < MAX_WORDS; at++) {
      word += String.fromCharCode(bytes[at] >= 0x61 && bytes[at] <= 0x7a ? bytes[at] - 0x20 : bytes[at])
    }
    return word
  }

  /** Reads field `k` into `values[k]`, and tells whether it is a number. */
  number(k: number): boolean {
    if (readDecimal(this.scanner.words, this.starts[k], this.values, k) === this.ends[k]) return true
    const word = this.text(k)
    this.values[k] = BARE_EXPONENT.test(word)
      ? Number(word.replace(BARE_EXPONENT, '$1e$2'))
      : (nonFiniteValue(word) ?? Number.NaN)
    return !Number.isNaN(this.values[k])
  }

  notANumber(k: number): string {
    const advice = /\d,\d/.test(this.text(k)) ? '. Use a decimal point and no thousands separator' : ''
    return `the value must be a number, got ${this.quoted(k)}${advice}`
  }

  find(k: number, names: NameTable): number {
    return names.find(this.scanner.bytes, this.starts[k], this.ends[k])
  }

  /** The number of field `k` among `names`, which gain it if it is new. Most lines repeat the latest. */
  intern(k: number, names: NameTable): number {
    const { bytes } = this.scanner
    const latest = names.count - 1
    if (latest >= 0 && names.is(latest, bytes, this.starts[k], this.ends[k])) return latest
    return names.intern(bytes, this.starts[k], this.ends[k])
  }

  private columnOf(position: number): number {
    const { bytes } = this.scanner
    let column = 0
    for (let at = this.scanner.at; at < position && column < SEQUENCE_COLUMN; at++) {
      if (bytes[at] === 0x09) column += TAB_WIDTH - (column % TAB_WIDTH)
      else column++
    }
    return column
  }
}
