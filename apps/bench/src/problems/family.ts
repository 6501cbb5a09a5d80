/** The relatives of the dense Cholesky factorization, as contenders. Each calls its timed phase `refactor`. */
import type { DenseMatrix, FactorStats, Values } from '@cholla/core'
import { unitRoundoff, zeros } from '@cholla/core/internal'
import { choleskyGradient } from '@cholla/dense'
import { cholesky } from 'cholla'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { timed } from '../harness/timing.ts'
import { checkSolution, doubled, ROUNDINGS_ALLOWED, type System } from './system.ts'

export type RealMatrix = DenseMatrix<'float64'>

interface Factor<M> {
  readonly stats: FactorStats
  refactor(a: M): void
  solve(b: Values): Values
}

interface Factorization<M> {
  /** Puts a matrix into the format that `factor` takes, outside the timing. */
  store(a: RealMatrix): M
  factor(a: M): Factor<M>
}

/** Trials alternate between A and 2A, so that a refactor which did nothing would be caught. */
export function refactorContender<M>(name: string, system: System<RealMatrix>, method: Factorization<M>): Contender {
  return {
    name,
    start(): Runner {
      const versions = [doubled(system), system].map((version) => ({ version, stored: method.store(version.a) }))
      const factor = method.factor(versions[1].stored)
      let repeats = 0
      return {
        first: { times: {}, check: () => checkSolution(system, factor.solve(system.b)) },
        repeat(): Trial {
          const { version, stored } = versions[repeats++ % versions.length]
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

/** Differentiates f = bᵀ L Lᵀ b back through the factorization. As f = bᵀ A b, the answer must be b bᵀ. */
export function gradientContender(name: string, { a, b }: System<RealMatrix>, threads: number): Contender {
  return {
    name,
    start(): Runner {
      const l = cholesky(a, { threads }).lower()
      const gradient = zeros('float64', a.rows, a.rows)
      const repeat = (): Trial => {
        writeSeed(l, b, gradient)
        const { milliseconds } = timed(() => choleskyGradient(l, gradient, { threads }))
        return { times: { refactor: milliseconds }, check: () => checkOuterProduct(gradient, b) }
      }
      return { first: { ...repeat(), times: {} }, repeat }
    },
  }
}

/** ∂f/∂L is the lower triangle of 2 b (Lᵀ b)ᵀ. */
function writeSeed({ rows: n, data }: RealMatrix, b: Values, seed: RealMatrix): void {
  for (let j = 0; j < n; j++) {
    let product = 0
    for (let i = j; i < n; i++) product += data[i + j * n] * b[i]
    for (let i = j; i < n; i++) seed.data[i + j * n] = 2 * b[i] * product
  }
}

/** Throws unless the lower triangle is that of b bᵀ, whose entries are at most 1. */
export function checkOuterProduct({ rows: n, data }: RealMatrix, b: Values): void {
  let error = 0
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) error = Math.max(error, Math.abs(data[i + j * n] - b[i] * b[j]))
  }
  if (!(error <= ROUNDINGS_ALLOWED * unitRoundoff('float64'))) {
    throw new Error(`wrong gradient: an entry is off by ${error.toExponential(1)}`)
  }
}
