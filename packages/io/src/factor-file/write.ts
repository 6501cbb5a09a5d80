/** The frame of a factor file: a signature, a version, and its content in blocks with checksums. */
import { crc32 } from './checksum.ts'

/** The first byte is not text, and a transfer as text would change the last. */
export const SIGNATURE: readonly number[] = [0x89, 0x43, 0x48, 0x4f, 0x4c, 0x4c, 0x41, 0x0a]

/** No block holds more bytes of content. */
export const BLOCK_BYTES: number = 2 ** 20

/** Each chunk is a new array. */
export function* inBlocks(version: number, content: Iterable<ArrayBufferView>): Generator<Uint8Array> {
  const start = Uint8Array.of(...SIGNATURE, ...new Uint8Array(Uint32Array.of(version).buffer))
  let crc = crc32(start)
  yield start

  /** The length goes before the content, and the checksum of all lengths and content so far goes after it. */
  function sealed(block: Uint8Array, length: number): Uint8Array {
    const words = new DataView(block.buffer)
    words.setUint32(0, length, true)
    crc = crc32(block.subarray(0, 4 + length), crc)
    words.setUint32(4 + length, crc, true)
    return length === BLOCK_BYTES ? block : block.slice(0, length + 8)
  }

  let [block, length] = [new Uint8Array(BLOCK_BYTES + 8), 0]
  for (const part of content) {
    for (let at = 0; at < part.byteLength; ) {
      const count = Math.min(part.byteLength - at, BLOCK_BYTES - length)
      block.set(new Uint8Array(part.buffer, part.byteOffset + at, count), 4 + length)
      at += count
      length += count
      if (length < BLOCK_BYTES) continue
      yield sealed(block, length)
      ;[block, length] = [new Uint8Array(BLOCK_BYTES + 8), 0]
    }
  }
  if (length > 0) yield sealed(block, length)
  yield sealed(block, 0)
}
