/**
 * Sparse factorizations whose tasks are recorded. They bypass the facade, which is built with its own copy of the
 * numeric package, and so keeps its task graphs to itself.
 */
import type { SparseMatrix } from '@cholla/core'
import { sparseCholesky } from '@cholla/numeric'
import { type TaskKind, taskKinds } from '@cholla/numeric/internal'
import { type Trace, traceRuns } from '@cholla/scheduler/internal'
import type { Analysis } from '@cholla/symbolic'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import { timed } from '../harness/timing.ts'
import { alternating, checkSolution, type System } from '../problems/system.ts'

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
