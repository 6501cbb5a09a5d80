/** The trials as probes, for a child process. */
import * as cholla from 'cholla'
import { type Abort, type AbortTrial, aborts, type Realm, type Stalls, type StallTrial, stalls } from './trials.ts'

const NODE: Realm = {
  cholla,
  cpuClock(): number {
    const { user, system } = process.cpuUsage()
    return (user + system) / 1000
  },
}

export function asyncStalls(trial: StallTrial): Promise<Stalls> {
  return stalls(NODE, trial)
}

export function asyncAborts(trial: AbortTrial): Promise<{ aborts: Abort[] }> {
  return aborts(NODE, trial)
}
