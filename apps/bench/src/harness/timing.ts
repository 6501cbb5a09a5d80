import { setTimeout } from 'node:timers/promises'

export interface Timing {
  readonly best: number
  /** How much longer the slowest run took, as a fraction of the best. Null for a single run. */
  readonly spread: number | null
}

export interface Timed<T> {
  readonly result: T
  readonly milliseconds: number
}

export function timed<T>(action: () => T): Timed<T> {
  const start = performance.now()
  const result = action()
  return { result, milliseconds: performance.now() - start }
}

export function timingOf(samples: readonly number[]): Timing {
  const best = Math.min(...samples)
  return { best, spread: samples.length > 1 ? Math.max(...samples) / best - 1 : null }
}

/** Longer than the usual scheduler tick of 4 ms, at which a running thread is charged for its time. */
const PAUSE_MILLISECONDS = 5
/** An idle process uses about a tenth of this in one pause. */
const IDLE_MICROSECONDS = 1500
/** A thread that is still busy after half a second is not about to stop. */
const MOST_PAUSES = 100

/** Lets this process's compiler, collector and workers finish, so that they do not run beside the next timing. */
export async function waitUntilIdle(): Promise<void> {
  for (let pause = 0; pause < MOST_PAUSES; pause++) {
    const before = process.cpuUsage()
    await setTimeout(PAUSE_MILLISECONDS)
    const { user, system } = process.cpuUsage(before)
    if (user + system < IDLE_MICROSECONDS) return
  }
}
