import { ChollaError, type ErrorCode } from '@cholla/core'

export function lineError(code: ErrorCode, line: number, reason: string, cause?: unknown): ChollaError {
  return new ChollaError(code, `Line ${line}: ${reason}`, { line, cause })
}

export function parseError(line: number, reason: string): ChollaError {
  return lineError('PARSE', line, reason)
}

/** A fault in the bytes beneath the text. Whoever counts the lines turns it into a `ChollaError`. */
export class UnreadableInput extends Error {
  readonly code: ErrorCode

  constructor(reason: string, code: ErrorCode = 'PARSE', cause?: unknown) {
    super(reason, { cause })
    this.code = code
  }
}

/** `error`, placed at `line` if it is a fault in the bytes. */
export function atLine(line: number, error: unknown): unknown {
  return error instanceof UnreadableInput ? lineError(error.code, line, error.message, error.cause) : error
}

/** Enough of a word to find it in the file. */
const QUOTED_LENGTH = 40

/** Text from a file, made safe to print: short, and with all but printable ASCII spelled out. */
export function quote(text: string, length: number = QUOTED_LENGTH): string {
  const shown = text
    .slice(0, length)
    .replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return `'${shown}${text.length > length ? '…' : ''}'`
}
