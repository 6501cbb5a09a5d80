/** Our sparse factorizations as contenders beside a solver that pivots. */

import type { DenseMatrix, ProgressListener, SparseMatrix } from '@cholla/core'
import { copyOperand } from '@cholla/core/internal'
import { cholesky, ldl, type SparseLdlOptions } from 'cholla'
import type { Contender, Facts, Runner, Standing, Trial } from '../harness/race.ts'
import { type Timing, timed } from '../harness/timing.ts'
import { alternating, checkSolution, refinedSolution, type Solver, type System } from '../problems/system.ts'
import { THREADS } from './pace.ts'

/** The numerical factorization: `refactor`, or the first one if the race had no other. */
export function factorTime(side: Standing | undefined): Timing | undefined {
  return side?.times.refactor ?? side?.times.firstFactor
}

/** Splits the time of a first factorization where it reports that the numerical phase begins. */
export function timedPhases<F>(factorize: (onProgress: ProgressListener) => F): {
  factor: F
  times: Record<'analyze' | 'firstFactor', number>
} {
  const start = performance.now()
  let analyze: number | undefined
  const { result: factor, milliseconds } = timed(() =>
    factorize(({ phase }) => {
      if (phase === 'factor') analyze ??= performance.now() - start
    }),
  )
  return { factor, times: { analyze: analyze ?? 0, firstFactor: milliseconds - (analyze ?? 0) } }
}

export function ldlContender(name: string, system: System<SparseMatrix>, options?: SparseLdlOptions): Contender {
  return contender(
    name,
    system,
    (onProgress) => ldl(system.a, { ...options, threads: THREADS, onProgress }),
    ({ stats, pivoting, inertia }) => ({ entries: stats.nnz, delayed: pivoting.delayed, ...inertia }),
  )
}

/** Cholesky with its default ordering, measured as `ldlContender` is. */
export function definiteContender(system: System<SparseMatrix>): Contender {
  return contender(
    'Cholla, Cholesky',
    system,
    (onProgress) => cholesky(system.a, { threads: THREADS, onProgress }),
    () => ({}),
  )
}

/** A singular factor's `solve` refuses a residual, which is not in the range of A. This is the step that `solve` refines with. */
export function uncheckedSolver(factor: object, { dtype, rows }: SparseMatrix): Solver {
  const inner = factor as { applyInverse(x: DenseMatrix): void }
  return (b) => {
    const x = copyOperand('b', b, dtype, rows)
    inner.applyInverse(x)
    return x.data
  }
}

function contender<F extends { solve: Solver; refactor(a: SparseMatrix): void }>(
  name: string,
  system: System<SparseMatrix>,
  factorize: (onProgress: ProgressListener) => F,
  factsOf: (factor: F) => Facts,
): Contender {
  return {
    name,
    async start(): Promise<Runner> {
      const { factor, times } = timedPhases(factorize)
      const trial = async (version: System, times: Trial['times']): Promise<Trial> => {
        const x = await refinedSolution(version, uncheckedSolver(factor, system.a))
        return { times, check: () => checkSolution(version, x) }
      }
      const nextVersion = alternating(system)
      return {
        first: { ...(await trial(system, times)), facts: factsOf(factor) },
        repeat(): Promise<Trial> {
          const version = nextVersion()
          return trial(version, { refactor: timed(() => factor.refactor(version.a)).milliseconds })
        },
      }
    },
  }
}
