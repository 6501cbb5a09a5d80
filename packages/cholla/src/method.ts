import type { CholeskyFactor } from '@cholla/core'
import type { Inertia } from '@cholla/dense'
import type { Invertible } from '@cholla/dense/internal'
import type { AnyMatrix } from './formats.ts'

export type Factorization = 'cholesky' | 'ldl' | 'lu' | 'qr'

/** How `solve` found x: by a factorization, by one within a band, or by substitution alone. */
export type SolveMethod =
  Factorization | 'band-cholesky' | 'band-lu' | 'diagonal' | 'triangular' | 'permuted-triangular'

/** What `solve` needs of a factorization of any kind. */
export interface Factor extends Pick<CholeskyFactor, 'solve' | 'rcond' | 'stats'>, Partial<Invertible> {
  readonly rank?: number
  readonly inertia?: Inertia
  refactor(a: AnyMatrix): void
  close?(): void
}
