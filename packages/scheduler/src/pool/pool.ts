/** The helper threads of this realm. They start on demand, serve every run, and are replaced when they die. */

import { ChollaError } from '@cholla/core'
import { buffersIn, canShareMemory, sharedArray } from '../memory/shared-memory.ts'
import { wrap } from '../memory/wrap.ts'
import type { HelperJob } from '../run/program.ts'
import type { RunMemory } from '../run/shared-run.ts'
import { type Line, lineTo } from './line.ts'
import { checkFactory, checkThreads, type ThreadOptions, type WorkerFactory } from './threads.ts'
import { VERSION } from './version.ts'
import workerScript from './worker.ts?bundled'

/** Unread invitations keep their jobs alive. A helper that is starting or busy gets no more once they hold this much. */
const MAX_UNREAD_KIB = 128 * 1024

/** Counted for each message besides its buffers, which keeps the backlog of tiny runs to a few thousand. */
const MESSAGE_KIB = 32

/** After this many threads have failed to start, the cause is taken to be lasting, and no more are tried. */
const MAX_FAILED_STARTS = 3

export class Helper {
  readonly #line: Line
  readonly #received = sharedArray(Int32Array, 1)
  readonly #programNumbers = new Map<string, number>()
  readonly #sentBuffers = new WeakSet<ArrayBufferLike>()
  #sent = MESSAGE_KIB

  constructor(line: Line) {
    this.#line = line
    this.#line.post({ received: this.#received, weight: MESSAGE_KIB })
  }

  isAlive(): boolean {
    return this.#line.isAlive()
  }

  dismiss(): void {
    this.#line.close()
  }

  hasStarted(): boolean {
    return Atomics.load(this.#received, 0) !== 0
  }

  /** Asks the helper to join a run. False if it is too far behind to be asked now. */
  invite(memory: RunMemory, seat: number, { program, name, job }: HelperJob): boolean {
    if (((this.#sent - Atomics.load(this.#received, 0)) | 0) >= MAX_UNREAD_KIB) return false
    const known = name && this.#line.hasPrograms ? { name, version: VERSION } : this.#programNumbers.get(program)
    const unsent = buffersIn([memory, job]).filter((buffer) => !this.#sentBuffers.has(buffer))
    const fresh = unsent.filter((buffer) => buffer instanceof SharedArrayBuffer)
    const weight = unsent.reduce((sum, buffer) => sum + Math.ceil(buffer.byteLength / 1024), MESSAGE_KIB)
    try {
      this.#line.post({ memory, seat, program: known ?? program, job: wrap(job), fresh, weight })
    } catch (cause) {
      throw new ChollaError('INVALID_ARGUMENT', `helpers.job cannot be cloned to another thread: ${cause}`, { cause })
    }
    if (known === undefined) this.#programNumbers.set(program, this.#programNumbers.size)
    for (const buffer of fresh) this.#sentBuffers.add(buffer)
    this.#sent += weight
    return true
  }
}

const pool: Helper[] = []
let failedStarts = 0
let factory: WorkerFactory | undefined
let hireElsewhere: (() => Line) | undefined

/** The checked number of threads of a call. The pool keeps its `createWorker`, for when it needs a helper. */
export function threadsFor({ threads, createWorker }: ThreadOptions): number {
  if (createWorker !== undefined) {
    checkFactory(createWorker)
    if (!factory) startAfresh()
    factory = createWorker
  }
  return checkThreads(threads)
}

/** Makes this thread get its helpers from another. */
export function hireThrough(hire: () => Line): void {
  hireElsewhere = hire
}

/** Helpers from text may have failed to start, or be unable to compile their programs. */
function startAfresh(): void {
  for (const helper of pool.splice(0)) helper.dismiss()
  failedStarts = 0
}

/** Up to `count` living helpers, some of which may still be starting. */
export function enlist(count: number): Helper[] {
  // Inside a worker the script is empty: helpers have no helpers.
  if (!canShareMemory() || (workerScript === '' && !hireElsewhere)) return []
  for (let k = 0; k < count; ) {
    if (k === pool.length) {
      if (!grow()) break
      k++
    } else if (pool[k].isAlive()) k++
    else if (!pool.splice(k, 1)[0].hasStarted()) failedStarts++
  }
  return pool.slice(0, count)
}

function grow(): boolean {
  if (failedStarts >= MAX_FAILED_STARTS) return false
  try {
    pool.push(new Helper(hireElsewhere?.() ?? lineTo(factory ?? workerScript)))
    return true
  } catch (error) {
    if (error instanceof ChollaError) {
      factory = undefined
      throw error
    }
    failedStarts++
    return false
  }
}

/** Starts the helpers of a coming run on `threads` threads, and does not wait for them. */
export function startHelpers(threads?: number): void {
  enlist(checkThreads(threads) - 1)
}
