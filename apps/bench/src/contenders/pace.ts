/** The threads and the number of runs that our sparse factorizations get. */
import type { Pace } from '../harness/race.ts'

/** The targets refer to this many. */
export const THREADS = 2

/** On two cores, about a tenth of a second and about fifteen seconds. */
const [BRIEF_FLOPS, ONCE_FLOPS] = [1e9, 3e11]

export function paceFor(flops: number): Pace {
  return flops > ONCE_FLOPS ? 'once' : flops > BRIEF_FLOPS ? 'brief' : 'full'
}
