import { analyze, cholesky } from 'cholla'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import { timed } from '../harness/timing.ts'
import { checkSolution, doubled, type System } from './system.ts'

/** Our Cholesky through the facade: under AMD if the matrix is sparse, and on its lower triangle if it is dense. */
export function choleskyContender(system: System, threads: number): Contender {
  const { a, b } = system
  return {
    name: `Cholla, ${a.dtype}, ${onThreads(threads)}`,
    start(): Runner {
      const analysis = timed(() => (a.format === 'csc' ? analyze(a, { ordering: 'amd' }) : undefined))
      const reading = analysis.result ? { analysis: analysis.result } : { triangle: 'lower' as const }
      const { result: factor, milliseconds } = timed(() => cholesky(a, { ...reading, threads }))
      // Repeats alternate between two matrices, so that a refactor which did nothing would be caught.
      const versions = [doubled(system), system]
      let repeats = 0
      return {
        first: {
          times: { analyze: analysis.milliseconds, firstFactor: milliseconds },
          check: () => checkSolution(system, factor.solve(b)),
        },
        repeat(): Trial {
          const version = versions[repeats++ % versions.length]
          const refactor = timed(() => factor.refactor(version.a))
          const { nnzL, flops, kernels, threads } = factor.stats
          const solve = timed(() => factor.solve(b))
          return {
            times: { refactor: refactor.milliseconds, solve: solve.milliseconds },
            facts: { nnzL, flops, kernels, threads },
            check: () => checkSolution(version, solve.result),
          }
        },
      }
    },
  }
}
