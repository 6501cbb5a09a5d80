import { ChollaError } from '@cholla/core'
import { corruptFile } from '@cholla/core/internal'
import type { Chunks } from '../input/chunks.ts'
import { crc32 } from './checksum.ts'
import { BLOCK_BYTES, SIGNATURE } from './write.ts'

/** Reads the content of a factor file. No byte is handed on before the checksum of its block has passed. */
export class BlockReader {
  readonly #block = new Uint8Array(BLOCK_BYTES + 8)
  /** What is left of the last chunk, and the part of the block that is left. */
  #chunk: Uint8Array = new Uint8Array(0)
  #at = 0
  #end = 0
  #crc = 0
  #position = 0

  constructor(private readonly chunks: Chunks) {}

  /** The first call. */
  async version(): Promise<number> {
    const start = new Uint8Array(SIGNATURE.length + 4)
    const count = await this.#take(start)
    if (count === 0 || SIGNATURE.some((byte, k) => k < count && start[k] !== byte)) {
      throw new ChollaError(
        'CORRUPT_FILE',
        'This is not a factor file: it does not begin as one that saveFactor writes',
      )
    }
    if (count < start.length) throw this.#truncated()
    this.#crc = crc32(start)
    return new DataView(start.buffer).getUint32(SIGNATURE.length, true)
  }

  /** Fills each target in turn. It waits only where a block ends. */
  async fill(targets: Iterable<ArrayBufferView>): Promise<void> {
    for (const { buffer, byteOffset, byteLength } of targets) {
      for (let done = 0; done < byteLength; ) {
        if (this.#at === this.#end && !(await this.#nextBlock()))
          throw corruptFile('it holds less than its header says')
        const count = Math.min(byteLength - done, this.#end - this.#at)
        new Uint8Array(buffer, byteOffset + done, count).set(this.#block.subarray(this.#at, this.#at + count))
        this.#at += count
        done += count
      }
    }
  }

  /** The last call. */
  async finish(): Promise<void> {
    if (this.#at < this.#end || (await this.#nextBlock())) throw corruptFile('it holds more than its header says')
    if ((await this.#take(new Uint8Array(1))) > 0) throw corruptFile('other bytes follow its end')
  }

  /** False for the empty block at the end. */
  async #nextBlock(): Promise<boolean> {
    const [block, start] = [this.#block, this.#position]
    const words = new DataView(block.buffer)
    if ((await this.#take(block.subarray(0, 4))) < 4) throw this.#truncated()
    const length = words.getUint32(0, true)
    if (length > BLOCK_BYTES) throw corruptFile(`the block at byte ${start} has an impossible length`)
    if ((await this.#take(block.subarray(4, length + 8))) < length + 4) throw this.#truncated()
    this.#crc = crc32(block.subarray(0, 4 + length), this.#crc)
    if (this.#crc !== words.getUint32(4 + length, true))
      throw corruptFile(`the block at byte ${start} fails its checksum`)
    ;[this.#at, this.#end] = [4, 4 + length]
    return length > 0
  }

  /** Gives fewer bytes than `target` takes only at the end of the file. */
  async #take(target: Uint8Array): Promise<number> {
    let done = 0
    while (done < target.length) {
      if (this.#chunk.length === 0) {
        const next = await this.chunks.next()
        if (next.done) break
        this.#chunk = next.value
      }
      const part = this.#chunk.subarray(0, target.length - done)
      target.set(part, done)
      this.#chunk = this.#chunk.subarray(part.length)
      done += part.length
    }
    this.#position += done
    return done
  }

  #truncated(): ChollaError {
    return corruptFile(`it is cut short after ${this.#position} bytes`)
  }
}
