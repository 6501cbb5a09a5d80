/**
 * Threads dissect in rounds, since the parts of one round are only known after the one before. A large part is divided
 * once, with a task for each trial, so that even the first separator is sought by several threads. A small part is
 * finished by one task.
 */
import type { TaskRunner } from '@cholla/scheduler'
import type { HaloGraph } from '../amd/halo.ts'
import type { Dissector } from './dissector.ts'
import { MAX_TRIALS, pauseAfter, trialsOf } from './divide.ts'
import { addParts, type PartList } from './part-list.ts'
import type { Part } from './parts.ts'

export type Task =
  | { readonly kind: 'finish'; readonly parts: readonly Part[] }
  | { readonly kind: 'trial'; readonly part: Part; readonly trial: number }
  /** Comes straight after the trials of its part. */
  | { readonly kind: 'split'; readonly part: Part }

/** All arrays are shared. */
export interface Round {
  /** The same for all rounds of one dissection, and for no other. */
  readonly dissection: number
  readonly graph: HaloGraph
  readonly order: Int32Array
  readonly seed: number
  readonly tasks: readonly Task[]
  /** What each trial task found: the cost of its separator, or `Infinity`. */
  readonly costs: Float64Array
  /** The side of the vertex in place k, by trial t, is entry `MAX_TRIALS * begin + t * (end - begin) + k - begin`. */
  readonly sides: Int8Array
  readonly next: PartList
}

export function roundRunner(round: Round, dissector: Dissector): TaskRunner {
  return (index) => {
    const task = round.tasks[index]
    if (task.kind === 'finish') for (const part of task.parts) dissector.finish(part)
    else if (task.kind === 'trial') {
      const { side, cost } = dissector.trial(task.part, task.trial)
      round.costs[index] = cost
      sidesOf(round, task.part, task.trial).set(side)
    } else addParts(round.next, splitByBest(round, dissector, task.part, index))
  }
}

function sidesOf({ sides }: Round, { begin, end }: Part, trial: number): Int8Array {
  const first = MAX_TRIALS * begin + trial * (end - begin)
  return sides.subarray(first, first + end - begin)
}

function splitByBest(round: Round, dissector: Dissector, part: Part, index: number): Part[] {
  const costs = round.costs.subarray(index - trialsOf(part, round.graph.n), index)
  const least = Math.min(...costs)
  if (least === Infinity) return dissector.divide(part)
  const pause = pauseAfter(part, costs[0], Math.min(...costs.subarray(1)))
  return dissector.split(part, sidesOf(round, part, costs.indexOf(least)), pause)
}
