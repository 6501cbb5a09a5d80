/**
 * A file of work, read and written by every thread. It is removed from its folder as soon as it is open, so nobody else
 * can reach it, and the system frees it however the process ends.
 */
import { ChollaError, type Values } from '@cholla/core'
import { tryAllocate } from '@cholla/core/internal'

/** A plain object, so that it can be posted to a worker. */
export interface DiskFile {
  readonly descriptor: number
  readonly folder: string
}

/** One call to the system moves no more than this many bytes. */
const MOST_BYTES = 2 ** 30

const abandoned = /* @__PURE__ */ new FinalizationRegistry<number>((descriptor) => fileSystem().closeSync(descriptor))

function fileSystem(): typeof import('node:fs') {
  const found = globalThis.process?.getBuiltinModule?.('node:fs')
  if (found) return found
  throw new ChollaError('BACKEND_UNAVAILABLE', 'A factor can be kept on disk only in Node. Leave outOfCore out')
}

export function openFile(given: string | undefined): DiskFile {
  const { openSync, unlinkSync } = fileSystem()
  const folder = given ?? process.getBuiltinModule('node:os').tmpdir()
  const path = process.getBuiltinModule('node:path').join(folder, `.cholla-${crypto.randomUUID()}.tmp`)
  const file = { descriptor: inFolder(folder, () => openSync(path, 'wx+', 0o600)), folder }
  abandoned.register(file, file.descriptor, file)
  inFolder(folder, () => unlinkSync(path))
  return file
}

export function closeFile(file: DiskFile): void {
  if (abandoned.unregister(file)) fileSystem().closeSync(file.descriptor)
}

export function emptyFile({ descriptor, folder }: DiskFile): void {
  inFolder(folder, () => fileSystem().ftruncateSync(descriptor))
}

/** Writes `numbers` to the place of number `at`. */
export function writeNumbers({ descriptor, folder }: DiskFile, at: number, numbers: Values): void {
  const { writeSync } = fileSystem()
  inFolder(folder, () =>
    transfer(numbers, at, (bytes, position) => writeSync(descriptor, bytes, 0, bytes.length, position)),
  )
}

/** Moves bytes until all are moved or `move` gives 0, and gives how many were. */
function transfer(numbers: Values, at: number, move: (bytes: Uint8Array, position: number) => number): number {
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: size } = numbers
  let done = 0
  for (let moved = 1; moved > 0 && done < byteLength; done += moved) {
    moved = move(new Uint8Array(buffer, byteOffset + done, Math.min(MOST_BYTES, byteLength - done)), size * at + done)
  }
  return done
}

/** Memory that serves one read after another. */
export class ReadBuffer {
  #memory: WeakRef<ArrayBuffer> | undefined

  /** `count` numbers of the type of `like`, valid until the next call. */
  lend(like: Values, count: number): Values {
    const bytes = like.BYTES_PER_ELEMENT * count
    let memory = this.#memory?.deref()
    if (!memory || memory.byteLength < bytes) {
      // Pages that stay untouched cost nothing, so it grows by leaps.
      memory = tryAllocate(bytes, () => new ArrayBuffer(4 * bytes))
      this.#memory = new WeakRef(memory)
    }
    return like instanceof Float32Array ? new Float32Array(memory, 0, count) : new Float64Array(memory, 0, count)
  }

  /** The numbers from `at` on. The file may end after the first `least` of them. */
  read({ descriptor, folder }: DiskFile, like: Values, at: number, count: number, least: number = count): Values {
    const { readSync } = fileSystem()
    const numbers = this.lend(like, count)
    const read = (bytes: Uint8Array, position: number): number => readSync(descriptor, bytes, 0, bytes.length, position)
    if (inFolder(folder, () => transfer(numbers, at, read)) >= least * like.BYTES_PER_ELEMENT) return numbers
    throw new ChollaError('CORRUPT_FILE', `The factor's file in ${folder} has been cut short. Factor the matrix again`)
  }
}

/** For reads that are used up before this thread makes another. */
export const THREAD_BUFFER: ReadBuffer = /* @__PURE__ */ new ReadBuffer()

function inFolder<T>(folder: string, action: () => T): T {
  try {
    return action()
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG') {
      throw new ChollaError(
        'TOO_LARGE',
        `The disk of ${folder} is full. Make room, or name another folder in outOfCore`,
        { cause },
      )
    }
    const reason = message.replace(/, \w+ '.*/, '')
    throw new ChollaError('INVALID_ARGUMENT', `Cannot keep the factor in ${folder}: ${reason}`, { cause })
  }
}
