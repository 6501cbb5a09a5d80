/** Our factorizations in this process, timed as they refactor into memory that has been touched. */
import type { FactorStats, Matrix, Values } from '@cholla/core'
import { cholesky } from 'cholla'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import { timed } from '../harness/timing.ts'
import { alternating, checkSolution, type System } from '../problems/system.ts'

interface Factor<M> {
  readonly stats: FactorStats
  refactor(a: M): void
  solve(b: Values): Values
}

interface Factorization<A, M> {
  /** Puts a matrix into the format that `factor` takes, outside the timing. */
  store(a: A): M
  factor(a: M): Factor<M>
}

export function refactorContender<A extends Matrix, M>(
  name: string,
  system: System<A>,
  method: Factorization<A, M>,
): Contender {
  return {
    name,
    start(): Runner {
      const nextVersion = alternating(system, (version) => ({ version, stored: method.store(version.a) }))
      const factor = method.factor(method.store(system.a))
      return {
        first: { times: {}, check: () => checkSolution(system, factor.solve(system.b)) },
        repeat(): Trial {
          const { version, stored } = nextVersion()
          const { milliseconds } = timed(() => factor.refactor(stored))
          return {
            times: { refactor: milliseconds },
            facts: { threads: factor.stats.threads },
            check: () => checkSolution(version, factor.solve(version.b)),
          }
        },
      }
    },
  }
}

/** Cholesky through the facade, on the lower triangle. */
export function choleskyContender(system: System, threads: number): Contender {
  return refactorContender(`Cholla, ${system.a.dtype}, ${onThreads(threads)}`, system, {
    store: (a) => a,
    factor: (a) => cholesky(a, { triangle: 'lower', threads }),
  })
}
