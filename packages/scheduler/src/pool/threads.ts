import { invalidArgument } from '@cholla/core/internal'

/** More threads than any machine has cores is a mistake, and each costs megabytes. */
const MAX_THREADS = 1024

/** Returns a new `Worker` that runs `cholla/worker`. */
export type WorkerFactory = () => { postMessage(message: never): void; terminate(): unknown }

export interface ThreadOptions {
  /** The most threads that may work, the calling one included. By default, the cores available. */
  threads?: number
  /**
   * Starts a worker from a file, where a content security policy forbids starting one from text. There is one pool of
   * workers, so they also serve later calls.
   */
  createWorker?: WorkerFactory
}

let cores = 0

export function checkFactory(createWorker: unknown): void {
  if (createWorker === undefined || typeof createWorker === 'function') return
  throw invalidArgument('createWorker', 'a function that returns a new Worker', createWorker)
}

/** The `threads` option once checked, by default the cores available. */
export function checkThreads(threads: unknown): number {
  if (threads === undefined) return availableCores()
  if (typeof threads === 'number' && Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS) return threads
  throw invalidArgument('threads', `a whole number from 1 to ${MAX_THREADS}`, threads)
}

export function availableCores(): number {
  cores ||=
    globalThis.process?.getBuiltinModule?.('node:os')?.availableParallelism() ??
    globalThis.navigator?.hardwareConcurrency ??
    1
  return cores
}
