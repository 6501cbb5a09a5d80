import { tryAllocate } from '@cholla/core/internal'
import { UnreadableInput } from '../errors.ts'
import { CHUNK_BYTES, type Chunks, slicesOf } from '../input/chunks.ts'
import { CARRIAGE_RETURN, isLineBreak, LINE_FEED } from './ascii.ts'
import { LOOKAHEAD } from './decimal.ts'

/**
 * Regroups text into blocks of whole lines. Each ends in a line break, so that a scan needs no bounds check, and its
 * buffer has `LOOKAHEAD` more bytes. `onUnended` is called before a last line that had no break of its own.
 */
export async function* lineBlocks(text: Chunks, maxLineBytes: number, onUnended: () => void): Chunks {
  let buffer = new Uint8Array(0)
  let held = 0
  for await (const chunk of atMost(maxLineBytes, text)) {
    if (held + chunk.length > maxLineBytes) checkFirstLine(buffer.subarray(0, held), chunk, maxLineBytes)
    const length = held + chunk.length
    if (length + LOOKAHEAD >= buffer.length) {
      const room = length + Math.max(held, Math.min(length, CHUNK_BYTES)) + 1 + LOOKAHEAD
      const larger = tryAllocate(room, () => new Uint8Array(room))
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
  if (buffer[held - 1] !== CARRIAGE_RETURN) onUnended()
  buffer[held] = LINE_FEED
  yield buffer.subarray(0, held + 1)
}

/** Within a chunk no longer than the limit, only the line that began before it can be too long. */
async function* atMost(length: number, chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield* slicesOf(chunk, length)
}

function checkFirstLine(held: Uint8Array, chunk: Uint8Array, limit: number): void {
  if (held.at(-1) === CARRIAGE_RETURN || chunk.subarray(0, limit - held.length + 1).some(isLineBreak)) return
  throw new UnreadableInput(`the line is longer than ${limit} bytes. To read it, raise \`maxLineBytes\``, 'TOO_LARGE')
}

/** The position after the last line break from `start` on, or 0. A final CR waits, because an LF may follow it. */
function endOfWholeLines(bytes: Uint8Array, start: number, length: number): number {
  const last = bytes[length - 1] === CARRIAGE_RETURN ? length - 2 : length - 1
  for (let at = last; at >= start; at--) if (isLineBreak(bytes[at])) return at + 1
  return 0
}
