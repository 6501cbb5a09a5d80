/** What a sparse LU factor offers. */
import type { DType, Operand, ResultFor, SparseMatrix } from '@cholla/core'
import type { LuFactor } from '@cholla/dense'
import type { OperationOptions } from '@cholla/dense/internal'
import type { Refinement } from '@cholla/refine'
import type { Analysis } from '@cholla/symbolic'
import type { LuMethod } from './options.ts'
import type { LuCoordinates } from './triangles/coordinates.ts'

/** `stats.nnz` counts the nonzeros of L and U, with the diagonal once. */
export interface SparseLuFactor<D extends DType = DType> extends LuFactor<SparseMatrix<D>> {
  /** `'triangular'` if permutations alone made A a triangle. Undefined for a factor from coordinates, as is `growthFactor`. */
  readonly method: LuMethod | 'triangular' | undefined
  /** The ordering that the multifrontal method used. */
  readonly ordering: Analysis['ordering'] | undefined
  /** The largest entry in any pivot's row or column over the largest in A, once A is equilibrated. */
  readonly growthFactor: number | undefined
  /** The least modulus on the diagonal of U. */
  readonly smallestPivot: number
  /** Solves op(A) x = b and refines x against `a`, the matrix that was factored or one near it. */
  refine<B extends Operand>(a: SparseMatrix<D>, b: B, options?: OperationOptions): Refinement<ResultFor<B, D>>
  /** The factors as plain arrays, which `luFromCoordinates` takes back. */
  coordinates(): LuCoordinates<D>
}
