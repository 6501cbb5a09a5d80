/** The reverse derivative of the dense Cholesky factorization, as a contender. Its timed phase is called `refactor`. */

import type { Values } from '@cholla/core'
import { unitRoundoff, zeros } from '@cholla/core/internal'
import { choleskyGradient } from '@cholla/dense'
import { cholesky } from 'cholla'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { timed } from '../harness/timing.ts'
import type { RealMatrix } from '../problems/dense.ts'
import { ROUNDINGS_ALLOWED, type System } from '../problems/system.ts'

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
