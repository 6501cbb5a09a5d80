/** One run of a graph as every thread sees it, and the loop that they all work in. No step holds a lock. */

import type { TaskGraph } from '../graph/graph.ts'
import { sharedSections } from '../memory/shared-memory.ts'
import { availableCores } from '../pool/threads.ts'
import { FAILURE_WORDS, recordedFailure, recordFailure } from './failure.ts'
import type { TaskRunner } from './program.ts'
import { TOTAL_UNITS } from './progress.ts'
import { NONE, ReadySet, readySetWords } from './ready-set.ts'
import { type SharedGraph, sharedGraphOf } from './shared-graph.ts'
import { SIGNAL_WORDS, Signal } from './signal.ts'
import type { TaskLog } from './trace.ts'

/** An idle thread spins for a few times what it costs to sleep and be woken, so that short gaps cost no wake-up. */
const SPIN_MILLISECONDS = 0.2

const STOPPED = 0
const TASKS_DONE = 1
const UNITS_DONE = 2
const THREADS_USED = 3
const COUNTERS = 4

/** Where the helper in a seat is. Only while `WORKING` can it be in a task. */
export const ABSENT = 0
export const PREPARING = 1
export const WORKING = 2
export type Presence = typeof ABSENT | typeof PREPARING | typeof WORKING

/** The form in which a run is posted to a helper. */
export interface RunMemory {
  readonly graph: SharedGraph
  readonly spinMilliseconds: number
  readonly counters: Int32Array
  readonly signal: Int32Array
  readonly seats: Int32Array
  readonly ready: Int32Array
  /** For each rank, the predecessors that have not finished. */
  readonly waitingFor: Int32Array
  readonly failure: Int32Array
  readonly log: TaskLog | undefined
}

/** A new run with seats for `helpers`, whose first tasks are ready. */
export function openRun(taskGraph: TaskGraph, helpers: number, log?: TaskLog): SharedRun {
  const { count } = taskGraph
  const graph = sharedGraphOf(taskGraph)
  const lengths = [COUNTERS, SIGNAL_WORDS, helpers, readySetWords(count), count, FAILURE_WORDS]
  const [counters, signal, seats, ready, waitingFor, failure] = sharedSections(lengths)
  // With more threads than cores, a spinning thread would keep a working one off its core.
  const spinMilliseconds = helpers < availableCores() ? SPIN_MILLISECONDS : 0
  const run = new SharedRun({ graph, spinMilliseconds, counters, signal, seats, ready, waitingFor, failure, log })
  run.begin()
  return run
}

export class SharedRun {
  readonly memory: RunMemory
  readonly signal: Signal
  readonly #ready: ReadySet

  constructor(memory: RunMemory) {
    this.memory = memory
    this.signal = new Signal(memory.signal, memory.spinMilliseconds)
    this.#ready = new ReadySet(memory.ready, memory.waitingFor.length, () => this.signal.raise())
  }

  begin(): void {
    const { predecessorCount } = this.memory.graph
    this.memory.waitingFor.set(predecessorCount)
    for (let rank = 0; rank < predecessorCount.length; rank++) if (predecessorCount[rank] === 0) this.#ready.add(rank)
  }

  /** Runs ready tasks until the run stops. `attend` is called after each, and every `patience` ms while there is none. */
  work(runTask: TaskRunner, patience: number = Infinity, attend?: () => void): void {
    const { graph, counters } = this.memory
    let counted = false
    for (;;) {
      const seen = this.signal.read()
      if (this.isStopped()) return
      const rank = this.#ready.take()
      if (rank === NONE) this.signal.wait(seen, patience)
      else {
        if (!counted) Atomics.add(counters, THREADS_USED, 1)
        counted = true
        runTask(graph.task[rank])
        this.#complete(rank)
      }
      attend?.()
    }
  }

  #complete(rank: number): void {
    const { graph, counters, waitingFor } = this.memory
    const { successorPtr, successors } = graph
    let released = 0
    for (let at = successorPtr[rank]; at < successorPtr[rank + 1]; at++) {
      if (Atomics.sub(waitingFor, successors[at], 1) !== 1) continue
      this.#ready.add(successors[at])
      released++
    }
    // This thread takes one of them itself, so a chain of tasks wakes nobody.
    if (released > 1) this.signal.raise(released - 1)
    Atomics.add(counters, UNITS_DONE, graph.units[rank])
    if (Atomics.add(counters, TASKS_DONE, 1) + 1 === waitingFor.length) this.stop()
  }

  stop(): void {
    Atomics.store(this.memory.counters, STOPPED, 1)
    this.signal.raise()
  }

  isStopped(): boolean {
    return Atomics.load(this.memory.counters, STOPPED) !== 0
  }

  isComplete(): boolean {
    return Atomics.load(this.memory.counters, TASKS_DONE) === this.memory.waitingFor.length
  }

  /** The first helper to fail stops the run, once its error is there to be read. */
  fail(error: unknown): void {
    if (recordFailure(this.memory.failure, error)) this.stop()
  }

  failure(): Error | undefined {
    return recordedFailure(this.memory.failure)
  }

  fractionDone(): number {
    return Atomics.load(this.memory.counters, UNITS_DONE) / TOTAL_UNITS
  }

  threadsUsed(): number {
    return Atomics.load(this.memory.counters, THREADS_USED)
  }

  presence(seat: number): Presence {
    return Atomics.load(this.memory.seats, seat) as Presence
  }

  setPresence(seat: number, presence: Presence): void {
    Atomics.store(this.memory.seats, seat, presence)
    if (presence === ABSENT) this.signal.raise()
  }
}
