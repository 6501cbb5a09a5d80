/** The child's end of the frames that `drivers/driver.h` describes. */
import { readSync } from 'node:fs'
import { waitUntilIdle } from '../harness/timing.ts'
import { LENGTH_BYTES } from '../peers/driver.ts'

/** Text, an array, or facts to go as JSON. */
export type Reply = string | ArrayBufferView | Record<string, number | string>
type Commands = Record<string, () => Reply | Promise<Reply>>

const STANDARD_INPUT = 0

/** Runs commands until the input ends. */
export async function serve(commands: Commands): Promise<never> {
  for (;;) {
    const command = commands[Buffer.from(receive()).toString()]
    if (!command) throw new Error('unknown command')
    const reply = bytesOf(await command())
    await waitUntilIdle()
    process.stdout.write(bytesOf(BigUint64Array.of(BigInt(reply.length))))
    await new Promise((resolve) => process.stdout.write(reply, resolve))
  }
}

export function receive(): ArrayBuffer {
  const [length] = new BigUint64Array(read(LENGTH_BYTES))
  return read(Number(length))
}

export function receiveInteger(): number {
  return new Int32Array(receive())[0]
}

/** Straight into place: the chunks of a stream would count towards the peak of memory. */
function read(length: number): ArrayBuffer {
  const bytes = new Uint8Array(length)
  for (let filled = 0; filled < length; ) {
    const count = readSync(STANDARD_INPUT, bytes, filled, length - filled, null)
    if (count === 0) process.exit()
    filled += count
  }
  return bytes.buffer
}

function bytesOf(reply: Reply): Uint8Array {
  if (ArrayBuffer.isView(reply)) return new Uint8Array(reply.buffer, reply.byteOffset, reply.byteLength)
  return Buffer.from(typeof reply === 'string' ? reply : JSON.stringify(reply))
}
