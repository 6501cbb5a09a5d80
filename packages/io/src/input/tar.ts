/** The files of a tar archive, as a stream: POSIX ustar and pax, and GNU's long names and sizes. */
import { UnreadableInput } from '../errors.ts'
import { type Chunks, peek } from './chunks.ts'

export const TAR_BLOCK = 512

/** A record that only describes the next file holds a path and a few numbers. */
const MAX_RECORD_BYTES = 2 ** 20

export interface TarMember {
  readonly name: string
  /** Valid until the next member is asked for, which skips what is left. */
  readonly content: Chunks
}

/** Whether `header` has the checksum of a tar header: the sum of its bytes, with blanks in the checksum's place. */
export function isTar(header: Uint8Array): boolean {
  if (header.length < TAR_BLOCK || !header.includes(0)) return false
  return header.reduce((sum, byte, k) => sum + (k >= 148 && k < 156 ? 0x20 : byte), 0) === numberAt(header, 148, 8)
}

export async function* tarMembers(archive: Chunks): AsyncGenerator<TarMember, void> {
  const cursor = new Cursor(archive)
  let given: { path?: string; size?: string } = {}
  for (;;) {
    const header = await cursor.bytes(TAR_BLOCK)
    if (header.every((byte) => byte === 0)) break
    const type = textAt(header, 156, 1)
    const isRecord = type === 'x' || type === 'L'
    const size = given.size === undefined || isRecord ? numberAt(header, 124, 12) : Number(given.size)
    if (!isTar(header) || !Number.isSafeInteger(size) || (isRecord && size > MAX_RECORD_BYTES)) throw damaged()
    const start = cursor.position
    if (isRecord) {
      const record = textAt(await cursor.bytes(size), 0, size)
      const path = type === 'L' ? record : /^\d+ path=(.*)$/m.exec(record)?.[1]
      given = { path: path ?? given.path, size: /^\d+ size=(\d+)$/m.exec(record)?.[1] ?? given.size }
    } else {
      if (type === '' || type === '0') yield { name: given.path ?? pathOf(header), content: cursor.until(start + size) }
      given = {}
    }
    await exhaust(cursor.until(start + TAR_BLOCK * Math.ceil(size / TAR_BLOCK)))
  }
  // The checksum of gzip comes last.
  await exhaust(archive)
}

function pathOf(header: Uint8Array): string {
  const folder = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : ''
  return (folder && `${folder}/`) + textAt(header, 0, 100)
}

function textAt(bytes: Uint8Array, start: number, length: number): string {
  return new TextDecoder().decode(bytes.subarray(start, start + length)).split('\0', 1)[0]
}

/** Octal text, or from 8 GiB on a flag and then base 256. */
function numberAt(bytes: Uint8Array, start: number, length: number): number {
  if (bytes[start] === 0x80) return bytes.subarray(start + 1, start + length).reduce((sum, byte) => 256 * sum + byte, 0)
  return Number(`0o0${textAt(bytes, start, length).trim()}`)
}

function damaged(): UnreadableInput {
  return new UnreadableInput('the tar archive is damaged or truncated. Download it again')
}

async function exhaust(chunks: Chunks): Promise<void> {
  while (!(await chunks.next()).done);
}

/** Cuts a stream at given positions. */
class Cursor {
  position = 0
  private rest: Uint8Array = new Uint8Array(0)
  private failure: unknown
  private readonly chunks: Chunks

  constructor(chunks: Chunks) {
    this.chunks = chunks
  }

  async *until(end: number): Chunks {
    while (this.position < end) {
      if (this.rest.length === 0) this.rest = await this.nextChunk()
      const piece = this.rest.subarray(0, end - this.position)
      this.rest = this.rest.subarray(piece.length)
      this.position += piece.length
      yield piece
    }
  }

  async bytes(count: number): Promise<Uint8Array> {
    return (await peek(this.until(this.position + count), count))[0]
  }

  /** A stream that has failed looks as if it had ended, so its failure is kept for a second attempt. */
  private async nextChunk(): Promise<Uint8Array> {
    const next = await this.chunks.next().catch((error) => {
      this.failure = error
      throw error
    })
    if (next.done) throw this.failure ?? damaged()
    return next.value
  }
}
