import type { SparseMatrix } from '@cholla/core'
import type { ReadOptions } from '@cholla/io'
import type { LinearProgram } from '../interface.ts'

/** How to read an MPS file, and the limits on it. */
export interface MpsOptions extends Pick<ReadOptions, 'maxEntries' | 'maxLineBytes' | 'maxUnpackedBytes' | 'signal'> {
  /** `'relax'` reads integer variables as continuous ones. By default `'refuse'`. */
  integers?: 'refuse' | 'relax'
  /** The name of the set to read, where a section has several. By default the first. */
  rhs?: string
  ranges?: string
  bounds?: string
  /** The most rows, and the most columns. */
  maxOrder?: number
}

/** A linear program as an MPS file gives it. */
export interface MpsProgram extends LinearProgram {
  readonly name: string
  readonly objective: Float64Array
  readonly sense: 'minimize' | 'maximize'
  readonly offset: number
  readonly constraints: {
    readonly A: SparseMatrix<'float64'>
    readonly lower: Float64Array
    readonly upper: Float64Array
  }
  readonly lower: Float64Array
  readonly upper: Float64Array
  /** Of the rows of A. The objective and other N rows are not among them. */
  readonly rowNames: readonly string[]
  readonly columnNames: readonly string[]
}
