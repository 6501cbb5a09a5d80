/** Incomplete Cholesky, left-looking, with Gustafsson's modification and Manteuffel's shift. */
import { ChollaError, type DType, type SparseMatrix, type Triangle } from '@cholla/core'
import { checkFlag, checkOptionKeys, notPositiveDefinite, widthOf } from '@cholla/core/internal'
import { allocateIndices, hermitianLower } from '@cholla/sparse/internal'
import { checkAmount } from '../arguments.ts'
import { newVector } from '../vectors.ts'
import { WorkColumn } from './columns.ts'
import { Incomplete, type IncompleteFactor } from './factor.ts'
import { GrowingTriangle } from './triangle.ts'

/** The options of `ichol`. */
export interface IcholOptions {
  /**
   * Keeps an entry of column j if, before its division by the diagonal, it is at least this times ‖A(j:, j)‖₁.
   * Without it L has the pattern of A's lower triangle.
   */
  dropTolerance?: number
  /** Adds what is dropped to the diagonal, so that L Lᴴ has the row sums of A (if complex, their real parts). */
  modified?: boolean
  /** Factors A + relativeShift · diag(A), or fails. By default the shift is 0, and grows if a pivot is not positive. */
  relativeShift?: number
  /** Reads one triangle of a general matrix, which is otherwise checked for symmetry. */
  triangle?: Triangle
}

/** L Lᴴ ≈ A + `relativeShift` · diag(A) */
export interface IcholFactor<D extends DType = DType> extends IncompleteFactor<D> {
  /** 0, unless it was asked for or a pivot failed without it. */
  readonly relativeShift: number
}

/** Lin and Moré's first shift, which they double after each failure. */
const FIRST_SHIFT = 1e-3

/** With a larger shift, L is little but the root of the diagonal. */
const LAST_SHIFT = 1e6

/** A pivot below this part of its diagonal entry is what rounding has left of a zero. */
const LEAST_PIVOT = 1e-13

/** An incomplete Cholesky factor of a sparse positive definite matrix, in its own order, for use as a preconditioner. */
export function ichol<D extends DType>(a: SparseMatrix<D>, options: IcholOptions = {}): IcholFactor<D> {
  checkOptionKeys(options, ['dropTolerance', 'modified', 'relativeShift', 'triangle'], 'ichol')
  const { dropTolerance, modified = false } = options
  checkAmount('dropTolerance', dropTolerance)
  checkAmount('relativeShift', options.relativeShift)
  checkFlag('modified', modified)
  const lower = hermitianLower('A', a, options.triangle)
  const { cols, colPtr, rowIndex, values, dtype } = lower
  for (let j = 0; j < cols; j++) {
    const p = colPtr[j]
    if (p === colPtr[j + 1] || rowIndex[p] !== j || values[widthOf(dtype) * p] <= 0) throw notPositiveDefinite(j)
  }
  for (let shift = options.relativeShift ?? 0; ; shift = Math.max(2 * shift, FIRST_SHIFT)) {
    const l = attempt(lower, shift, dropTolerance, modified)
    if (typeof l !== 'number') return Object.assign(new Incomplete(l.toMatrix(dtype)), { relativeShift: shift })
    if (options.relativeShift === undefined && shift < LAST_SHIFT) continue
    const advice =
      options.relativeShift === undefined
        ? 'Check that A is definite, or scale it'
        : 'Raise relativeShift, or leave it out'
    const message = `The incomplete pivot of row ${l} (counting from 0) is not positive with a shift of ${shift}. ${advice}`
    throw new ChollaError('NOT_POSITIVE_DEFINITE', message, { index: l })
  }
}

/** L, or the column whose pivot failed. */
function attempt(
  a: SparseMatrix,
  shift: number,
  tolerance: number | undefined,
  modified: boolean,
): GrowingTriangle | number {
  const n = a.cols
  const width = widthOf(a.dtype)
  const l = new GrowingTriangle(n, width, a.rowIndex.length)
  const work = new WorkColumn(n, width)
  const kept = allocateIndices(n)
  const dropped = newVector(n)
  for (let j = 0; j < n; j++) {
    work.load(a, j, j)
    const diagonal = work.values[width * j]
    let least = 0
    if (tolerance) for (let q = 0; q < work.count; q++) least += tolerance * work.sizeAt(work.rows[q])
    l.subtractFrom(work, l, j)
    let count = 0
    for (let q = 1; q < work.count; q++) {
      const i = work.rows[q]
      if (tolerance === undefined ? q < work.originals : !(work.sizeAt(i) < least)) kept[count++] = i
      else if (modified) {
        dropped[i] += work.values[width * i]
        dropped[j] += work.values[width * i]
      }
    }
    const pivot = work.values[width * j] + shift * diagonal + dropped[j]
    if (!(pivot > LEAST_PIVOT * diagonal)) return j
    const root = Math.sqrt(pivot)
    l.append(j, { re: root, im: 0 }, { re: 1 / root, im: 0 }, work, kept, count)
  }
  return l
}
