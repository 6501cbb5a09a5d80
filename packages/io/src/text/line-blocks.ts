import { UnreadableInput } from '../errors.ts'
import { CHUNK_BYTES, type Chunks } from '../input/chunks.ts'
import { CARRIAGE_RETURN, isLineBreak, LINE_FEED } from './ascii.ts'
import { LOOKAHEAD } from './decimal.ts'

/** The format allows 1024 characters. This leaves room for any comment, and bounds the memory that a line can take. */
const MAX_LINE_BYTES = 2 ** 24

/**
 * Regroups text into blocks of whole lines. Each ends in a line break, so that a scan needs no bounds check, and its
 * buffer has `LOOKAHEAD` more bytes.
 */
export async function* lineBlocks(text: Chunks): Chunks {
  let buffer = new Uint8Array(0)
  let held = 0
  for await (const chunk of text) {
    if (held > MAX_LINE_BYTES) throw new UnreadableInput(`the line is longer than ${MAX_LINE_BYTES / 2 ** 20} MiB`)
    const length = held + chunk.length
    if (length + LOOKAHEAD >= buffer.length) {
      const larger = new Uint8Array(length + Math.max(held, Math.min(length, CHUNK_BYTES)) + 1 + LOOKAHEAD)
      larger.set(buffer.subarray(0, held))
      buffer = larger
    }
    buffer.set(chunk, held)
    const end = endOfWholeLines(buffer, Math.max(0, held - 1), length)
    if (end > 0) {
      yield buffer.subarray(0, end)
      buffer.copyWithin(0, end, length)
    }
    held = length - end
  }
  if (held === 0) return
  buffer[held] = LINE_FEED
  yield buffer.subarray(0, held + 1)
}

/** The position after the last line break from `start` on, or 0. A final CR waits, because an LF may follow it. */
function endOfWholeLines(bytes: Uint8Array, start: number, length: number): number {
  const last = bytes[length - 1] === CARRIAGE_RETURN ? length - 2 : length - 1
  for (let at = last; at >= start; at--) if (isLineBreak(bytes[at])) return at + 1
  return 0
}
