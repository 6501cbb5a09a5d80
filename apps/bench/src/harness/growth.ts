/** What the suites share that compare the cost of a problem with that of a larger one. */
import type { Contender, Trial } from './race.ts'
import { timed } from './timing.ts'

/** The larger size over the smaller. */
export const FACTOR = 10

/** The most that the cost may grow by: half as much again as the size. */
export const MOST_GROWTH = 15

/**
 * Times `calls` calls at size n, and gives their mean as `call`. So both sizes can run about as long, and meet the same
 * noise. The results live until they are checked, so both touch fresh memory.
 */
export function repeated<T>(n: number, calls: number, call: () => T, check: (results: T[]) => void): Contender {
  const repeat = (): Trial => {
    const { result, milliseconds } = timed(() => Array.from({ length: calls }, call))
    return { times: { call: milliseconds / calls }, check: () => check(result) }
  }
  return { name: `n = ${n}`, start: () => ({ first: repeat(), repeat }) }
}
