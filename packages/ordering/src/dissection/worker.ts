import type { TaskRunner } from '@cholla/scheduler'
import { roomFor } from '../graph.ts'
import { arenaFor } from '../portable/lend.ts'
import { Dissector } from './dissector.ts'
import { type Round, roundRunner } from './round.ts'

/** The dissector of the round before, unless it has been collected since. */
let last: { readonly dissection: number; readonly dissector: WeakRef<Dissector> } | undefined

export default function entry(round: Round): TaskRunner {
  const dissector = (last?.dissection === round.dissection && last.dissector.deref()) || dissectorFor(round)
  last = { dissection: round.dissection, dissector: new WeakRef(dissector) }
  return roundRunner(round, dissector)
}

function dissectorFor({ graph, order, seed }: Round): Dissector {
  const arena = arenaFor(roomFor({ colPtr: graph.start, rowIndex: graph.neighbours }) / 2)
  const [start, neighbours, weights] = [graph.start, graph.neighbours, graph.weights].map((part) => arena.copyOf(part))
  return new Dissector({ n: graph.n, start, neighbours, weights }, order, seed, arena)
}
