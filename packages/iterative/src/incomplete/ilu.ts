import { ChollaError, type Complex, type DType, type SparseMatrix } from '@cholla/core'
import { checkChoice, checkFlag, checkOptionKeys, checkSquare, modulus, widthOf } from '@cholla/core/internal'
import { canonical, checkFiniteEntries, checkSparse, toGeneral } from '@cholla/sparse/internal'
import { checkAmount } from '../arguments.ts'
import { sparseAdjoint } from '../products.ts'
import { newVector } from '../vectors.ts'
import { crout, pivoting } from './eliminate.ts'
import { Incomplete, type IncompleteFactor } from './factor.ts'

/** The options of `ilu`. */
export interface IluOptions {
  /**
   * `'nofill'` keeps the pattern of A. `'crout'` and `'ilutp'` drop by size, and `'ilutp'` exchanges rows.
   * By default it is `'nofill'`, or `'ilutp'` if there is a `dropTolerance`.
   */
  type?: 'nofill' | 'crout' | 'ilutp'
  /**
   * Keeps an entry of column j if, before any division by the pivot, it is at least this times ‖A(:, j)‖₂. By default
   * 0.
   */
  dropTolerance?: number
  /** For `'ilutp'`: rows are exchanged if the diagonal is below this part of the largest candidate. By default 1. */
  threshold?: number
  /** Replaces a zero pivot by max(`dropTolerance`, 10⁻⁴) ‖A(:, j)‖₂, instead of throwing `SINGULAR`. */
  replaceZeroPivots?: boolean
}

/** L U ≈ A(p, :), where p is `permutation` and the diagonal of L is all ones. */
export interface IluFactor<D extends DType = DType> extends IncompleteFactor<D> {
  readonly U: SparseMatrix<D>
  /** `permutation[k]` is the original row of pivot k. It is the identity unless the type is `'ilutp'`. */
  readonly permutation: Int32Array
  /** How many zero pivots were replaced. */
  readonly replacedPivots: number
}

/** The least replacement for a pivot, relative to its column. Its inverse is the growth that it may cause. */
const LEAST_REPLACEMENT = 1e-4

/** Incomplete LU factors of a sparse square matrix, with its columns in their own order, for use as a preconditioner. */
export function ilu<D extends DType>(a: SparseMatrix<D>, options: IluOptions = {}): IluFactor<D> {
  const { type, dropTolerance, threshold, replaceZeroPivots } = settingsOf(options)
  checkSparse('A', a)
  checkSquare('A', a)
  const sorted = canonical(a)
  checkFiniteEntries('A', sorted)
  const general = toGeneral(sorted)
  const norms = columnNorms(general)
  const least = norms.map((size) => dropTolerance * size)
  let replacedPivots = 0
  const pivot = (value: Complex, j: number): Complex => {
    if (value.re !== 0 || value.im !== 0) return value
    if (!replaceZeroPivots || norms[j] === 0) throw zeroPivot(j, norms[j] === 0, type)
    replacedPivots++
    return { re: Math.max(least[j], LEAST_REPLACEMENT * norms[j]), im: 0 }
  }
  const { l, w, order } =
    type === 'ilutp'
      ? pivoting(general, least, pivot, threshold)
      : crout(general, { least: type === 'crout' ? least : undefined, pivot })
  const permutation = order?.slice() ?? Int32Array.from(norms, (_, k) => k)
  return Object.assign(new Incomplete(l, w, order), { U: sparseAdjoint(w), permutation, replacedPivots })
}

function settingsOf(options: IluOptions): Required<IluOptions> {
  checkOptionKeys(options, ['type', 'dropTolerance', 'threshold', 'replaceZeroPivots'], 'ilu')
  const { dropTolerance = 0, threshold = 1, replaceZeroPivots = false } = options
  const { type = options.dropTolerance === undefined ? 'nofill' : 'ilutp' } = options
  checkChoice('type', type, ['nofill', 'crout', 'ilutp'])
  const dropping = type === 'nofill' ? [] : type === 'crout' ? ['dropTolerance'] : ['dropTolerance', 'threshold']
  checkOptionKeys(options, ['type', ...dropping, 'replaceZeroPivots'], `ilu of type '${type}'`)
  checkAmount('dropTolerance', dropTolerance)
  checkAmount('threshold', threshold, 1)
  checkFlag('replaceZeroPivots', replaceZeroPivots)
  return { type, dropTolerance, threshold, replaceZeroPivots }
}

function columnNorms({ dtype, cols, colPtr, values }: SparseMatrix): Float64Array {
  const norms = newVector(cols)
  for (let j = 0, at = 0; j < cols; j++) {
    for (const end = widthOf(dtype) * colPtr[j + 1]; at < end; at++) norms[j] = modulus(norms[j], values[at])
  }
  return norms
}

function zeroPivot(index: number, isEmpty: boolean, type: string): ChollaError {
  const remedy = type === 'ilutp' ? 'Lower dropTolerance, raise threshold' : "Use type: 'ilutp', which exchanges rows"
  const message = isEmpty
    ? `The matrix is singular: column ${index} (counting from 0) is zero. Remove that unknown`
    : `The incomplete pivot of column ${index} (counting from 0) is zero. ${remedy}, or pass replaceZeroPivots: true`
  return new ChollaError('SINGULAR', message, { index })
}
