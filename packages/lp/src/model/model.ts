/** The one form in which presolve, the searches and the verdict see a problem. */
import type { SparseMatrix } from '@cholla/core'

export type RealMatrix = SparseMatrix<'float64'>

export interface Range {
  readonly lower: Float64Array
  readonly upper: Float64Array
}

/** Minimise `cost`ᵀ x + `offset`, with A x within `rows` and x within `columns`. A is general and stores no zero. */
export interface Model {
  readonly a: RealMatrix
  readonly cost: Float64Array
  readonly offset: number
  readonly rows: Range
  readonly columns: Range
}

/** People write such bounds for none. */
export const DISTANT = 1e8
