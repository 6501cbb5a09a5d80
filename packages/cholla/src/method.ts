import type { CholeskyFactor, DenseMatrix, DType } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import type { Inertia } from '@cholla/dense'
import type { Invertible } from '@cholla/dense/internal'
import type { Block } from '@cholla/refine'
import { joinParts, splitParts } from '@cholla/sparse/internal'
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

/** Applies the `solve` of a matrix of `dtype`. A real one solves for the two parts of a complex `b` side by side. */
export function solveBlock(dtype: DType, solve: (b: Block) => DenseMatrix, b: Block): DenseMatrix {
  return isComplex(b.dtype) && !isComplex(dtype) ? joinParts(solve(splitParts(b))) : solve(b)
}
