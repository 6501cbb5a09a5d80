/** Text as the writers make it. */

/** Text is handed on in pieces of about this length, which stay in the engine's young generation. */
const PIECE_LENGTH = 2 ** 16

export type OutputChunks = IterableIterator<Uint8Array<ArrayBuffer>>

/** Joins short texts into chunks of bytes. */
export function* encoded(texts: Iterable<string>): OutputChunks {
  const encoder = new TextEncoder()
  let piece = ''
  for (const text of texts) {
    piece += text
    if (piece.length < PIECE_LENGTH) continue
    yield encoder.encode(piece)
    piece = ''
  }
  yield encoder.encode(piece)
}

/** Breaks at every character that some reader takes for the end of a line, and starts each line with `mark`. */
export function commentLines(mark: string, comment: string): string {
  if (comment === '') return ''
  return comment
    .split(/\r\n|(?!\t)[\p{Cc}\p{Zl}\p{Zp}]/u)
    .map((line) => `${`${mark} ${line}`.trimEnd()}\n`)
    .join('')
}

/** The shortest text that reads back as the same double. */
export function formatReal(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value)
}

/** All the digits of a whole number, without an exponent. */
export function formatWhole(value: number): string {
  return Object.is(value, -0) ? '-0' : BigInt(value).toString()
}
