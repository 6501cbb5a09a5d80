import type { ChollaError } from '@cholla/core'
import { atLine, parseError, quote } from '../errors.ts'
import type { Chunks } from '../input/chunks.ts'
import { CARRIAGE_RETURN, endsData, endsWord, isBlank, isDigit, isLineBreak, LINE_FEED } from './ascii.ts'
import { nonFiniteValue, readDecimal } from './decimal.ts'
import { lineBlocks } from './line-blocks.ts'

/** A cursor over lines of words and numbers. It works on one block of whole lines, and waits only in `nextBlock`. */
export class Scanner {
  /** The line of the cursor, from 1. */
  line = 1
  /** The block, which ends in a line break. */
  bytes: Uint8Array = new Uint8Array(0)
  /** The same memory, for reading four bytes at once. */
  words: DataView = new DataView(this.bytes.buffer)
  /** The cursor's place in the block. */
  at = 0
  /** Whether the block is the last line of a text that does not end in a line break. */
  lacksLineBreak = false
  private readonly blocks: Chunks
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true })
  private readonly single = new Float64Array(1)

  constructor(text: Chunks, maxLineBytes: number) {
    this.blocks = lineBlocks(text, maxLineBytes, () => {
      this.lacksLineBreak = true
    })
  }

  /** Moves to the next block of lines, and tells whether there is one. */
  async nextBlock(): Promise<boolean> {
    try {
      const next = await this.blocks.next()
      if (next.done) return false
      this.bytes = next.value
      this.words = new DataView(this.bytes.buffer, this.bytes.byteOffset)
      this.at = 0
      return true
    } catch (error) {
      throw atLine(this.line, error)
    }
  }

  error(reason: string): ChollaError {
    return parseError(this.line, reason)
  }

  /** An error at the last line, once the text has ended. */
  errorAtEnd(reason: string): ChollaError {
    return parseError(Math.max(1, this.line - 1), reason)
  }

  /** The next line that is not blank, comments included, or nothing at the end of the text. The cursor stays on it. */
  async nextText(): Promise<string | undefined> {
    while (!this.findLine()) if (!(await this.nextBlock())) return undefined
    return this.textUntil(isLineBreak).trim()
  }

  /** Moves to the start of a line that is not blank, and tells whether this block has one. */
  findLine(): boolean {
    for (; this.at < this.bytes.length; this.skipLine()) {
      let at = this.at
      while (isBlank(this.bytes[at])) at++
      if (!isLineBreak(this.bytes[at])) return true
    }
    return false
  }

  /** Skips blank lines and comments, and tells whether this block has more data. */
  findData(): boolean {
    while (this.at < this.bytes.length) {
      if (this.hasWord()) return true
      this.skipLine()
    }
    return false
  }

  /** Skips blanks, and tells whether this line has more data. */
  hasWord(): boolean {
    return !endsData(this.skipBlanks())
  }

  /** The word at the cursor, which does not move. */
  word(): string {
    return this.textUntil(endsWord)
  }

  /** A part of the block. */
  text(start: number, end: number): string {
    return this.decoder.decode(this.bytes.subarray(start, end))
  }

  skipLine(): void {
    const { bytes } = this
    let at = this.at
    while (!isLineBreak(bytes[at])) at++
    if (bytes[at++] === CARRIAGE_RETURN && at < bytes.length && bytes[at] === LINE_FEED) at++
    this.at = at
    this.line++
  }

  /** Reads a whole number. `what` names it in an error. */
  integer(what: string): number {
    let byte = this.skipBlanks()
    const { bytes, at: start } = this
    let at = start
    let value = 0
    for (; isDigit(byte); byte = bytes[++at]) value = 10 * value + (byte - 0x30)
    if (at === start || !endsWord(byte)) return this.unusualInteger(what)
    this.at = at
    return value
  }

  /** Reads a real number into `target[index]`. */
  real(what: string, target: Float64Array, index: number): void {
    this.skipBlanks()
    const end = readDecimal(this.words, this.at, target, index)
    if (end > this.at && endsWord(this.bytes[end])) this.at = end
    else target[index] = this.nonFinite(what)
  }

  /** One with a sign, or in the form `3.0e+00`, as programs write that have only one kind of number. */
  private unusualInteger(what: string): number {
    const end = readDecimal(this.words, this.at, this.single, 0)
    const [value] = this.single
    if (end === this.at || !endsWord(this.bytes[end]) || !Number.isInteger(value)) {
      throw this.unexpectedWord(what, 'a whole number')
    }
    this.at = end
    return value + 0 // −0 becomes 0
  }

  private nonFinite(what: string): number {
    const word = this.word()
    const value = nonFiniteValue(word)
    if (value === undefined) throw this.unexpectedWord(what, 'a number')
    this.at += word.length
    return value
  }

  private unexpectedWord(what: string, expected: string): ChollaError {
    const word = this.word()
    if (word === '') return this.error(`the line is truncated: ${what} is missing`)
    return this.error(`${what} must be ${expected}, got ${quote(word)}${adviceOn(word)}`)
  }

  /** Returns the byte at which it stops. */
  private skipBlanks(): number {
    const { bytes } = this
    let at = this.at
    while (isBlank(bytes[at])) at++
    this.at = at
    return bytes[at]
  }

  private textUntil(stops: (byte: number) => boolean): string {
    let end = this.at
    while (!stops(this.bytes[end])) end++
    return this.text(this.at, end)
  }
}

function adviceOn(word: string): string {
  if (/[,;]/.test(word)) return '. Use a decimal point, no thousands separator, and spaces between numbers'
  return /[^ -~]/.test(word) ? '. Use plain ASCII digits, signs and spaces' : ''
}
