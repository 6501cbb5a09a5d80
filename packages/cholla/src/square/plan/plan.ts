import type { Inertia } from '@cholla/dense'
import type { Analysis } from '@cholla/symbolic'
import type { AnyMatrix } from '../../formats.ts'
import type { Factor, Factorization, SolveMethod } from '../../method.ts'

export interface Candidate {
  readonly method: Factorization
  readonly symmetry?: 'hermitian' | 'symmetric'
  /** Whether it factors a scaled copy of A that is rounded to single precision. */
  readonly isRounded?: boolean
  /** Whether it factors a matrix that was changed on purpose, whose inertia and condition are not those of A. */
  readonly isPerturbed?: boolean
  /** Whether the factor is the caller's, and may be that of any matrix. */
  readonly isGiven?: boolean
  /** Whether it only serves a right-hand side on which the others have failed. */
  readonly isLastResort?: boolean
  /** Factors the plan's `input`, or a rounded copy of it. */
  factorize(input: AnyMatrix): Factor
  /** What a solution says of it, beyond `method` and the factor's own inertia. */
  describe?(factor: Factor): { method?: SolveMethod; ordering?: Analysis['ordering']; inertia?: Inertia }
}

export interface Plan {
  /** The matrix that the caller means, against which residuals are taken. */
  readonly matrix: AnyMatrix
  /** The same, in the form that the factorizations read. */
  readonly input: AnyMatrix
  /** The methods that may suit it, cheapest first. */
  readonly candidates: readonly Candidate[]
  /** The analysis of a sparse symmetric matrix, once a candidate has needed it. */
  readonly analysis?: Analysis
}
