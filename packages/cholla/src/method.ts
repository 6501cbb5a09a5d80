/** The choice of method: the one part of `solve` that knows which factorizations exist. */
import type { CholeskyFactor, Matrix } from '@cholla/core'
import { cholesky } from './cholesky.ts'
import type { CholeskyOptions } from './options.ts'

export type Method = 'cholesky'

/** What `solve` needs of a factorization of any kind. */
export type Factor = Pick<CholeskyFactor, 'solve' | 'rcond' | 'stats'>

/** Factors `a` by the cheapest method that suits it, or throws the error that says why none does. */
export function factorize(a: Matrix, options: CholeskyOptions): { method: Method; factor: Factor } {
  return { method: 'cholesky', factor: cholesky(a, options) }
}
