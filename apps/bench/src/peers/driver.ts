import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'

/** Changes to the environment of one child process. `undefined` removes a variable. */
export type Environment = Readonly<Record<string, string | undefined>>

/** A number travels as a 32-bit integer. */
export type Argument = number | ArrayBufferView

/** The reply to a measured step. */
export type Step = { milliseconds: number } & Record<string, number | string>

export const LENGTH_BYTES = 8

/** A running peer, which answers one command at a time. `drivers/driver.h` describes the frames. */
export class Driver {
  readonly #child: ChildProcessWithoutNullStreams
  readonly #output: AsyncIterator<Buffer>
  /** Resolves when the process has ended, with the reason. */
  readonly #ended: Promise<string>
  #unread: Buffer = Buffer.alloc(0)

  constructor(executable: string, environment: Environment = {}, args: readonly string[] = []) {
    const child = spawn(executable, args, { env: { ...process.env, ...environment } })
    let complaint = ''
    child.stderr.on('data', (text) => {
      complaint += text
    })
    child.stdin.on('error', () => {}) // A write to a dead peer shows as a missing reply, with a better reason.
    this.#ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message))
      child.on('close', (code, signal) => resolve(complaint.trim() || `the driver ended with ${signal ?? code}`))
    })
    this.#child = child
    this.#output = child.stdout[Symbol.asyncIterator]()
  }

  get pid(): number | undefined {
    return this.#child.pid
  }

  async bytes(command: string, ...args: Argument[]): Promise<ArrayBuffer> {
    this.#send(Buffer.from(command))
    for (const arg of args) this.#send(typeof arg === 'number' ? Int32Array.of(arg) : arg)
    const [length] = new BigUint64Array(await this.#receive(LENGTH_BYTES))
    return this.#receive(Number(length))
  }

  async text(command: string, ...args: Argument[]): Promise<string> {
    return Buffer.from(await this.bytes(command, ...args)).toString()
  }

  async step(command: string, ...args: Argument[]): Promise<Step> {
    return JSON.parse(await this.text(command, ...args))
  }

  async close(): Promise<void> {
    this.#child.stdout.destroy()
    this.#child.kill()
    await this.#ended
  }

  #send({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.#child.stdin.write(new Uint8Array(BigUint64Array.of(BigInt(byteLength)).buffer))
    this.#child.stdin.write(new Uint8Array(buffer, byteOffset, byteLength))
  }

  async #receive(length: number): Promise<ArrayBuffer> {
    const received = new Uint8Array(length)
    for (let filled = 0; filled < length; ) {
      if (this.#unread.length === 0) {
        const { done, value } = await this.#output.next()
        if (done) throw new Error(await this.#ended)
        this.#unread = value
      }
      const copied = this.#unread.copy(received, filled)
      this.#unread = this.#unread.subarray(copied)
      filled += copied
    }
    return received.buffer
  }
}
