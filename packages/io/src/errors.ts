import { ChollaError } from '@cholla/core'

export function parseError(line: number, reason: string, cause?: unknown): ChollaError {
  return new ChollaError('PARSE', `Line ${line}: ${reason}`, { line, cause })
}

/** A fault in the bytes beneath the text. Whoever counts the lines turns it into a `parseError`. */
export class UnreadableInput extends Error {}

/** Enough of a word to find it in the file. */
const QUOTED_LENGTH = 40

/** Text from a file, made safe to print: short, and with all but printable ASCII spelled out. */
export function quote(text: string): string {
  const shown = text
    .slice(0, QUOTED_LENGTH)
    .replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return `'${shown}${text.length > QUOTED_LENGTH ? '…' : ''}'`
}
