/**
 * Sparse factorizations whose tasks are recorded, and their replay on more cores. They bypass the facade, which is built
 * with its own copy of the numeric package, and so keeps its task graphs to itself.
 */
import type { SparseMatrix } from '@cholla/core'
import { sparseCholesky } from '@cholla/numeric'
import { type TaskKind, taskKinds } from '@cholla/numeric/internal'
import { type Trace, traceRuns } from '@cholla/scheduler/internal'
import type { Analysis } from '@cholla/symbolic'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import { timed } from '../harness/timing.ts'
import { simulate } from './simulation.ts'
import { alternating, checkSolution, type System } from './system.ts'

/** The schemes "Weighted-CP", which Cholla uses, and "Simple" of section 6.3 of Hogg's thesis. */
export const PRIORITIES = { criticalPath: 'critical path', simple: 'simple' } as const
export type Priority = keyof typeof PRIORITIES

/** The simple scheme knows only the kind of a task: those that release more work go first. */
const SIMPLE_ORDER: readonly TaskKind[] = ['join', 'factor', 'small fronts', 'triangular solve', 'update']

/** One real `refactor`. */
export interface Recording {
  readonly trace: Trace
  readonly kinds: readonly TaskKind[]
  /** Of the whole call. */
  readonly milliseconds: number
}

/** `onRecorded` gets each run that has passed its check. */
export function tracedContender(
  system: System<SparseMatrix>,
  analysis: Analysis,
  threads: number,
  onRecorded: (recording: Recording) => void,
): Contender {
  return {
    name: `Cholla, ${onThreads(threads)}`,
    start(): Runner {
      const factor = sparseCholesky(system.a, { analysis, threads })
      const { graph, kinds } = taskKinds(analysis)
      const nextVersion = alternating(system)
      return {
        first: { times: {}, check: () => checkSolution(system, factor.solve(system.b)) },
        repeat(): Trial {
          const version = nextVersion()
          const { result, milliseconds } = timed(() => traceRuns(() => factor.refactor(version.a)))
          return {
            times: { refactor: milliseconds },
            facts: { threads: factor.stats.threads },
            check(): void {
              checkSolution(version, factor.solve(version.b))
              const trace = result.find((run) => run.graph === graph)
              if (!trace) throw new Error('the factorization did not run the graph of its analysis')
              onRecorded({ trace, kinds, milliseconds })
            },
          }
        },
      }
    },
  }
}

export function firstStart({ start }: Trace): number {
  return start.reduce((first, time) => Math.min(first, time), Infinity)
}

/** The tasks of a recording as they would run on `cores`. */
export function simulatedTrace({ trace, kinds }: Recording, priority: Priority, cores: number): Trace {
  const { graph } = trace
  const duration = trace.end.map((time, task) => time - trace.start[task])
  const byKind = (s: number, t: number): number =>
    SIMPLE_ORDER.indexOf(kinds[s]) - SIMPLE_ORDER.indexOf(kinds[t]) || s - t
  const order = priority === 'simple' ? graph.order.slice().sort(byKind) : graph.order
  const { start, core } = simulate(graph, duration, order, cores)
  return { graph, start, end: start.map((time, task) => time + duration[task]), thread: core }
}

/** The simulated time of the call. What it did before its first task and after its last stays on one core. */
export function replay(recording: Recording, priority: Priority, cores: number): number {
  return recording.milliseconds - spanOf(recording.trace) + spanOf(simulatedTrace(recording, priority, cores))
}

function spanOf(trace: Trace): number {
  return trace.end.reduce((last, time) => Math.max(last, time), 0) - firstStart(trace)
}
