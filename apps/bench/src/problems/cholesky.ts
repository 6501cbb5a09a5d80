import { cholesky } from 'cholla'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import { timed } from '../harness/timing.ts'
import { checkSolution, doubled, type System } from './system.ts'

/** Our Cholesky through the facade, in this process, on the lower triangle. */
export function choleskyContender(system: System, threads: number): Contender {
  const { a, b } = system
  return {
    name: `Cholla, ${a.dtype}, ${onThreads(threads)}`,
    start(): Runner {
      const factor = cholesky(a, { triangle: 'lower', threads })
      // Repeats alternate between two matrices, so that a refactor which did nothing would be caught.
      const versions = [doubled(system), system]
      let repeats = 0
      return {
        first: {
          times: {},
          check: () => checkSolution(system, factor.solve(b)),
        },
        repeat(): Trial {
          const version = versions[repeats++ % versions.length]
          const refactor = timed(() => factor.refactor(version.a))
          const { nnzL, flops, kernels, threads } = factor.stats
          return {
            times: { refactor: refactor.milliseconds },
            facts: { nnzL, flops, kernels, threads },
            check: () => checkSolution(version, factor.solve(b)),
          }
        },
      }
    },
  }
}
