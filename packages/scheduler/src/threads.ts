import { invalidArgument } from '@cholla/core/internal'

/** More threads than any machine has cores is a mistake, and each costs megabytes. */
const MAX_THREADS = 1024

let cores = 0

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
