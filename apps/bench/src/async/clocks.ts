/** Watches an event loop and a process from within, with nothing but timers. */

/** The milliseconds of processor time that all threads of the process have used. */
export type CpuClock = () => number | Promise<number>

export interface Watched<T> {
  readonly result: T
  readonly milliseconds: number
  /** The longest time between two turns of a timer that is always due. A browser's timers put it at 4 ms or more. */
  readonly stall: number
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds))
}

export async function watched<T>(action: () => T | Promise<T>): Promise<Watched<T>> {
  const start = performance.now()
  let last = start
  let stall = 0
  const tick = (): void => {
    const now = performance.now()
    stall = Math.max(stall, now - last)
    last = now
  }
  const timer = setInterval(tick, 1)
  try {
    const result = await action()
    tick()
    return { result, milliseconds: last - start, stall }
  } finally {
    clearInterval(timer)
  }
}

/** Chromium counts processor time in steps of 10 ms, so to ask more often would tell nothing. */
const SAMPLE_MILLISECONDS = 10

/** A process is idle if it uses under a tenth of a core for this long. The sampling itself takes about half of that. */
const [WINDOW_MILLISECONDS, IDLE_SHARE] = [300, 0.1]

/** Longer than any of the calls would take if it ran to its end. */
const PATIENCE_MILLISECONDS = 30_000

/** Waits until the process is idle, and gives the `performance.now()` from which it has been. */
export async function whenIdle(cpuClock: CpuClock): Promise<number> {
  const deadline = performance.now() + PATIENCE_MILLISECONDS
  const samples: { used: number; at: number }[] = []
  while (performance.now() < deadline) {
    const latest = { used: await cpuClock(), at: performance.now() }
    samples.push(latest)
    while (latest.used - samples[0].used > IDLE_SHARE * WINDOW_MILLISECONDS) samples.shift()
    // What the window allows may all have been used at its start, so it counts as time still at work.
    if (latest.at - samples[0].at >= WINDOW_MILLISECONDS) return samples[0].at + latest.used - samples[0].used
    await sleep(SAMPLE_MILLISECONDS)
  }
  throw new Error(`the process was still busy after ${PATIENCE_MILLISECONDS / 1000} s`)
}
