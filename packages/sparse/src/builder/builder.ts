/** Finite-element assembly. */

import { ChollaError, type Complex, type DType, type SparseMatrix } from '@cholla/core'
import { imaginaryPart, invalidArgument, isComplex, notSymmetric, realPart } from '@cholla/core/internal'
import { checkedShape, checkIndices, checkScalar, type SparseShape } from '../algebra/arguments.ts'
import { checkOverflow, haveSamePattern, withPatternOf } from '../algebra/results.ts'
import { checkedCanonical, checkSparse, claimsSparse } from '../csc/check.ts'
import { Block, type BlockValues } from './block.ts'
import { FixedStore, OpenStore, Terms } from './stores.ts'

/**
 * Sums terms into a sparse matrix, in double precision and in the order given. A call that fails changes nothing.
 * Values are a dense matrix, or a list column by column, interleaved if complex. In a list, the index −1 leaves out its
 * row or column, as for an unknown that a boundary condition fixes.
 */
export interface SparseBuilder<D extends DType = DType> {
  /** A(indices, indices) += values. Both triangles are given, and must match unless the matrix is general. */
  addElement(indices: ArrayLike<number>, values: BlockValues): void
  /** A(rows, cols) += values. Unless the matrix is general, it must lie in the lower triangle. */
  addBlock(rows: ArrayLike<number>, cols: ArrayLike<number>, values: BlockValues): void
  /** A(row, col) += value. Unless the matrix is general, it must lie in the lower triangle. */
  addEntry(row: number, col: number, value: number | (D extends 'complex64' | 'complex128' ? Complex : never)): void
  /** The sum so far, in new arrays. */
  build(): SparseMatrix<D>
  /** Writes the sum so far over the values of `target`, which has the same pattern, and returns it. */
  buildInto(target: SparseMatrix<D>): SparseMatrix<D>
  /** Starts again from zeros, on the pattern so far, which is then fixed: an entry outside it gets `PATTERN_MISMATCH`. */
  refill(): void
}

/** A builder of an empty matrix of the given shape. Given a sparse matrix, it starts from zeros on that fixed pattern. */
export function sparseBuilder<D extends DType = 'float64'>(
  init: SparseShape<D> | SparseMatrix<D>,
): SparseBuilder<NoInfer<D>> {
  const pattern = claimsSparse(init) ? checkedCanonical('The pattern', init) : undefined
  const { rows, cols, dtype, symmetry } = pattern ?? checkedShape('sparseBuilder', init)
  const double = isComplex(dtype) ? 'complex128' : 'float64'
  const store = pattern
    ? new FixedStore(withPatternOf(pattern, double, symmetry), new Int32Array(0))
    : new OpenStore({ rows, cols, dtype: double, symmetry })
  return new Builder({ rows, cols, dtype: dtype as D, symmetry }, store)
}

class Builder<D extends DType> implements SparseBuilder<D> {
  readonly #shape: Required<SparseShape<D>>
  readonly #block: Block
  readonly #terms = new Terms()
  readonly #isHermitian: boolean
  #store: OpenStore | FixedStore

  constructor(shape: Required<SparseShape<D>>, store: OpenStore | FixedStore) {
    this.#shape = shape
    this.#block = new Block(shape.dtype)
    this.#isHermitian = shape.symmetry === 'hermitian' && isComplex(shape.dtype)
    this.#store = store
  }

  addElement(indices: ArrayLike<number>, values: BlockValues): void {
    const { rows, cols, symmetry } = this.#shape
    checkIndices('indices', indices, -1, Math.min(rows, cols))
    this.#block.read(values, indices.length, indices.length)
    if (symmetry !== 'general') this.#block.checkMirrored(indices.length, this.#isHermitian ? -1 : 1)
    this.#addBlock(indices, indices, true)
  }

  addBlock(rows: ArrayLike<number>, cols: ArrayLike<number>, values: BlockValues): void {
    checkIndices('rows', rows, -1, this.#shape.rows)
    checkIndices('cols', cols, -1, this.#shape.cols)
    this.#block.read(values, rows.length, cols.length)
    this.#addBlock(rows, cols, false)
  }

  addEntry(row: number, col: number, value: number | Complex): void {
    const { rows, cols, dtype } = this.#shape
    if (!Number.isInteger(row) || row < 0 || row >= rows)
      throw invalidArgument('row', `a whole number from 0 to ${rows - 1}`, row)
    if (!Number.isInteger(col) || col < 0 || col >= cols)
      throw invalidArgument('col', `a whole number from 0 to ${cols - 1}`, col)
    checkScalar('value', value, dtype)
    this.#block.values[0] = realPart(value)
    this.#block.values[1] = imaginaryPart(value)
    this.#terms.count = 0
    this.#stage(row, col, 0, false)
    this.#store.add(this.#terms, this.#block.values)
  }

  #addBlock(rows: ArrayLike<number>, cols: ArrayLike<number>, isMirrored: boolean): void {
    this.#terms.reserve(rows.length * cols.length)
    this.#terms.count = 0
    for (let l = 0, source = 0; l < cols.length; l++) {
      for (let k = 0; k < rows.length; k++, source++) {
        if (rows[k] >= 0 && cols[l] >= 0) this.#stage(rows[k], cols[l], source, isMirrored)
      }
    }
    this.#store.add(this.#terms, this.#block.values)
  }

  /** A block that `isMirrored` has been checked: its upper part repeats the lower, and its diagonal is real but for rounding. */
  #stage(i: number, j: number, source: number, isMirrored: boolean): void {
    if (i < j && this.#shape.symmetry !== 'general') {
      if (isMirrored) return
      throw new ChollaError(
        'INVALID_ARGUMENT',
        `Entry (${i}, ${j}) is above the diagonal, so nothing was added. A ${this.#shape.symmetry} matrix takes each ` +
          'entry once, in the lower triangle, where it stands for its mirror image too',
      )
    }
    if (i === j && this.#isHermitian) {
      if (!isMirrored && this.#block.values[2 * source + 1] !== 0) throw notSymmetric(i, j)
      this.#block.values[2 * source + 1] = 0
    }
    const terms = this.#terms
    terms.row[terms.count] = i
    terms.col[terms.count] = j
    terms.source[terms.count++] = source
  }

  build(): SparseMatrix<D> {
    return this.#written(withPatternOf(this.#store.sums(), this.#shape.dtype, this.#shape.symmetry))
  }

  buildInto(target: SparseMatrix<D>): SparseMatrix<D> {
    checkSparse('target', target)
    const { dtype, symmetry } = this.#shape
    if (target.dtype === dtype && target.symmetry === symmetry && haveSamePattern(target, this.#store.sums())) {
      return this.#written(target)
    }
    const message =
      "The target differs from the builder's matrix in pattern, dtype or symmetry. Use build for a new matrix"
    throw new ChollaError('PATTERN_MISMATCH', message)
  }

  #written(target: SparseMatrix<D>): SparseMatrix<D> {
    const { values } = this.#store.sums()
    checkOverflow('The assembled matrix', target.dtype, values)
    target.values.set(values)
    return target
  }

  refill(): void {
    this.#store = this.#store.emptied()
  }
}
