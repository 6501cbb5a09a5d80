import type { DenseMatrix, DType, FactorStats, Operand, ResultFor, SparseMatrix } from '@cholla/core'
import { checkFlag, checkOptionKeys, resultFor } from '@cholla/core/internal'
import type { OperationOptions } from '@cholla/dense'
import { applyOperation, checkInRange, type Execution, FactorBase, permuteRows } from '@cholla/dense/internal'
import { checkIndices } from '@cholla/sparse/internal'
import { closeFile, type DiskFile } from '../disk/file.ts'
import { scaleRows } from '../solve/rows.ts'
import { solveInPlace } from '../solve/solve.ts'
import { type Factors, numberingOf } from '../storage/numbering.ts'
import { type Action, applyFronts } from './apply.ts'
import type { SparseFactorParts } from './interface.ts'
import { solveLowerSparse, solveSparse, subtractCondensed } from './sparse-solve.ts'

/** What sparse Cholesky and LDLᵀ factors share. */
export abstract class SparseFactor<D extends DType, Stats extends FactorStats = FactorStats>
  extends FactorBase<D, Stats>
  implements SparseFactorParts<D>
{
  protected abstract readonly execution: Execution
  protected abstract get factors(): Factors
  protected abstract get file(): DiskFile | undefined

  permute<B extends Operand>(x: B, options: { inverse?: boolean } = {}): ResultFor<B, D> {
    checkOptionKeys(options, ['inverse'])
    const { inverse = false } = options
    checkFlag('inverse', inverse)
    const copy = this.checkedCopy('x', x)
    permuteRows(copy, this.factors.permutation, inverse ? 'back' : 'forth')
    return resultFor(x, copy)
  }

  multiplyLower<B extends Operand>(x: B, options: OperationOptions = {}): ResultFor<B, D> {
    return resultFor(x, this.#withLower(this.checkedCopy('x', x), false, options))
  }

  solveLower<B extends Operand>(b: B, options: OperationOptions = {}): ResultFor<B, D> {
    return resultFor(b, this.#withLower(this.checkedCopy('b', b), true, options))
  }

  solveLowerSparse(b: SparseMatrix): SparseMatrix<D> {
    this.checkUsable()
    const y = solveLowerSparse(this.execution, this.factors, b)
    checkInRange('solution', { dtype: y.dtype, data: y.values })
    return y as SparseMatrix<D>
  }

  solveSparse(b: SparseMatrix, options: { rows?: ArrayLike<number> } = {}): DenseMatrix<D> {
    this.checkInvertible()
    checkOptionKeys(options, ['rows'], 'solveSparse')
    if (options.rows !== undefined) checkIndices('rows', options.rows, 0, this.order)
    const rows = options.rows && Int32Array.from(options.rows)
    const { scale } = this.factors
    const x = solveSparse(this.execution, this.factors, b, rows)
    if (scale) scaleRows(x, rows ? Float64Array.from(rows, (i) => scale[i]) : scale)
    checkInRange('solution', x)
    return x as DenseMatrix<D>
  }

  /** S −= Bᴴ A⁻¹ B in the lower triangle, for a Schur complement. */
  subtractCondensed(b: SparseMatrix, s: DenseMatrix): void {
    this.checkInvertible()
    subtractCondensed(this.execution, this.factors, b, s)
  }

  close(): void {
    this.markClosed()
    if (this.file) closeFile(this.file)
  }

  /** Runs the first factorization. If that fails, nobody could close the factor. */
  protected closingOnFailure(factorization: () => void): this {
    try {
      factorization()
      return this
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** Checks that the factor is usable, and has no zero pivot. */
  protected checkInvertible(): void {
    this.checkUsable()
  }

  /** Applies the L of `lower()`, which is S⁻¹ L S, to a compact X. */
  protected applyLower(x: DenseMatrix, action: Action): void {
    const { panels, permutation, scale } = this.factors
    const slot = numberingOf(this.factors).shownAt
    const scaleBy = (isInverse: boolean): void => {
      if (!scale) return
      const factors = Float64Array.from(permutation, (i) => (isInverse ? 1 / scale[i] : scale[i]))
      scaleRows(x, factors)
    }
    scaleBy(action.adjoint)
    if (action.inverse) solveInPlace(this.execution, panels, slot, x, action.adjoint ? 'adjoint' : 'lower')
    else {
      const reach = new Int32Array(panels.fronts.count).map((_, f) => f)
      applyFronts(this.execution, panels, { reach, slot }, x, action)
    }
    scaleBy(!action.adjoint)
  }

  #withLower(x: DenseMatrix<D>, inverse: boolean, options: OperationOptions): DenseMatrix<D> {
    applyOperation(x, options, (adjoint) => this.applyLower(x, { inverse, adjoint }))
    checkInRange(inverse ? 'solution' : 'product', x)
    return x
  }
}
