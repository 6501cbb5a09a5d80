import type { TaskRunner } from '@cholla/scheduler'
import type { Arena } from './arena.ts'
import { Dissector } from './dissector.ts'
import { type Round, roundRunner } from './round.ts'

/** The memory of the round before, unless it has been collected since. */
let lastArena: WeakRef<Arena> | undefined

export default function entry(round: Round): TaskRunner {
  const dissector = new Dissector(round.arrangement, round.seed, lastArena?.deref())
  lastArena = new WeakRef(dissector.arena)
  return roundRunner(round, dissector)
}
