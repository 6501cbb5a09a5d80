import { ChollaError, type DType, type SparseMatrix, type Symmetry } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkNumbers,
  checkObject,
  checkSquare,
  DTYPES,
  defaultDType,
  invalidArgument,
  isComplex,
  widthOf,
} from '@cholla/core/internal'
import { isIndexArray } from './check.ts'
import { compress } from './compress.ts'
import { SYMMETRIES } from './csc.ts'

export interface SparseInit {
  rows: number
  cols: number
  /** The row of each entry, from 0. */
  row: ArrayLike<number>
  /** The column of each entry, from 0. */
  col: ArrayLike<number>
  /** The value of each entry, interleaved if complex. */
  values: ArrayLike<number>
  /** By default `'float32'` for a `Float32Array`, and `'float64'` for anything else. */
  dtype?: DType
  /**
   * Unless this is `'general'` (the default), an entry stands for its mirror image too. Each may lie in either
   * triangle, but giving both (i, j) and (j, i) is refused.
   */
  symmetry?: Symmetry
}

/** A sparse matrix from triplets in any order. Duplicates add up, and explicit zeros stay in the pattern. */
export function sparse<D extends DType>(init: SparseInit & { dtype: D }): SparseMatrix<D>
export function sparse(init: SparseInit & { values: Float32Array; dtype?: undefined }): SparseMatrix<'float32'>
export function sparse(init: SparseInit & { dtype?: undefined }): SparseMatrix<'float64'>
export function sparse(init: SparseInit): SparseMatrix
export function sparse(init: SparseInit): SparseMatrix {
  checkObject('The argument of sparse', init)
  if (init.symmetry === undefined) refuseMisspeltSymmetry(init)
  const { rows, cols, values, dtype = defaultDType(values), symmetry = 'general' } = init
  checkCount('rows', rows)
  checkCount('cols', cols)
  checkChoice('dtype', dtype, DTYPES)
  checkChoice('symmetry', symmetry, SYMMETRIES)
  if (symmetry !== 'general') checkSquare(`A ${symmetry} matrix`, init)
  const row = checkedIndices('row', init.row, rows)
  const col = checkedIndices('col', init.col, cols)
  if (col.length !== row.length) throw invalidArgument('col', `as long as row, which has ${row.length}`, init.col)
  checkNumbers('values', values)
  if (values.length !== widthOf(dtype) * row.length) {
    const layout = isComplex(dtype) ? 'a re, im pair' : 'one'
    throw invalidArgument('values', `of length ${widthOf(dtype) * row.length} (${layout} for each entry)`, values)
  }
  return compress({ dtype, rows, cols, row, col, values, symmetry })
}

/** Data may carry other fields, but ignoring one such as `symmetric: true` would silently lose half of the matrix. */
function refuseMisspeltSymmetry(init: object): void {
  const key = Object.keys(init).find((name) => name !== 'symmetry' && /^(is)?(sym|herm)/i.test(name))
  if (key === undefined) return
  throw new ChollaError('INVALID_ARGUMENT', `sparse does not take '${key}'. Use symmetry: 'symmetric' or 'hermitian'`)
}

function checkedIndices(name: string, indices: unknown, limit: number): Int32Array {
  checkNumbers(name, indices)
  checkCount(`${name}.length`, indices.length)
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k]
    if (index >= 0 && index < limit && Number.isInteger(index)) continue
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `${name}[${k}] must be a whole number below ${limit}, counting from 0, got ${index}`,
    )
  }
  return isIndexArray(indices) ? indices : new Int32Array(indices)
}
