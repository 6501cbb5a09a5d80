import type { TaskGraph } from '../graph/graph.ts'

/** A whole graph costs this many units, so that the work done is an integer that threads can add to atomically. */
export const TOTAL_UNITS: number = 2 ** 30

/** How often the caller reports progress and looks for dead helpers: smooth to the eye, and too rare to cost. */
export const TICK_MILLISECONDS = 50

/** Units for each 1 of cost. */
export function progressScale({ cost }: TaskGraph): number {
  let total = 0
  for (let task = 0; task < cost.length; task++) total += cost[task]
  const scale = TOTAL_UNITS / total
  return Number.isFinite(scale) ? scale : 0
}

/** A function that is true once in each tick, however often it is asked. */
export function ticker(): () => boolean {
  let last = performance.now()
  return () => {
    const now = performance.now()
    if (now - last < TICK_MILLISECONDS) return false
    last = now
    return true
  }
}
