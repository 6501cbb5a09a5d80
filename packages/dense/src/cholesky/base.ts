import type { DenseMatrix, Determinant, DType, Operand, ResultFor } from '@cholla/core'
import { copyOf, identityPermutation, resultFor } from '@cholla/core/internal'
import type { Refinement } from '@cholla/refine'
import { FactorBase } from '../factor/base.ts'
import { checkInRange } from '../matrix/range.ts'
import { applyOperation, type OperationOptions } from '../operation.ts'
import { choleskyDeterminant } from './determinant.ts'
import type { ErrorBounds } from './interface.ts'
import { refineInPlace } from './refine.ts'
import type { ColumnReader } from './residual.ts'
import { type SampleOptions, whiteNoise } from './sample.ts'

/**
 * All of `DenseCholeskyFactor<M>` but `inverse`, `lower` and `refactor`, from a few primitives of a storage format.
 * Every X that a primitive is given is compact, in ordinary memory, and may have any number of columns.
 */
export abstract class CholeskyBase<D extends DType, M> extends FactorBase<D> {
  #permutation: Int32Array | undefined

  /** Made on demand, since few callers want the identity and a small factor would feel the allocation. */
  get permutation(): Int32Array {
    if (this.#permutation?.length !== this.order) this.#permutation = identityPermutation(this.order)
    return this.#permutation
  }

  /** X = L⁻¹ X or L⁻ᴴ X */
  protected abstract solveLowerInPlace(x: DenseMatrix<D>, adjoint: boolean): void

  /** X = L X or Lᴴ X */
  protected abstract multiplyLowerInPlace(x: DenseMatrix<D>, adjoint: boolean): void

  /** Lⱼⱼ */
  protected abstract diagonalEntry(j: number): number

  /** Checks that a caller's `a` has the format, dtype and order of the factor, and gives a reader of its columns. */
  protected abstract columnReader(a: M): ColumnReader

  logDet(): number {
    this.checkUsable()
    let sum = 0
    for (let j = 0; j < this.order; j++) sum += Math.log(this.diagonalEntry(j))
    return 2 * sum
  }

  determinant(): Determinant {
    this.checkUsable()
    return choleskyDeterminant(this.order, (j) => this.diagonalEntry(j))
  }

  multiplyLower<B extends Operand>(x: B, options: OperationOptions = {}): ResultFor<B, D> {
    const product = this.checkedCopy('x', x)
    applyOperation(product, options, (adjoint) => this.multiplyLowerInPlace(product, adjoint))
    checkInRange('product', product)
    return resultFor(x, product)
  }

  solveLower<B extends Operand>(b: B, options: OperationOptions = {}): ResultFor<B, D> {
    const x = this.checkedCopy('b', b)
    applyOperation(x, options, (adjoint) => this.solveLowerInPlace(x, adjoint))
    checkInRange('solution', x)
    return resultFor(b, x)
  }

  sample(options: SampleOptions): DenseMatrix<D> {
    this.checkUsable()
    const x = whiteNoise(this.dtype, this.order, options)
    if (options.as === 'covariance') this.multiplyLowerInPlace(x, false)
    else this.solveLowerInPlace(x, true)
    checkInRange('sample', x)
    return x
  }

  refine<B extends Operand>(a: M, b: B): Refinement<ResultFor<B, D>> & ErrorBounds {
    const rhs = this.checkedCopy('b', b)
    const column = this.columnReader(a)
    const x = copyOf(rhs)
    this.solveInPlace(x)
    checkInRange('solution', x)
    const bounds = refineInPlace(column, (block) => this.solveInPlace(block), rhs, x)
    return { x: resultFor(b, x), ...bounds, converged: Number.isFinite(bounds.forwardError) }
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    this.solveLowerInPlace(x, false)
    this.solveLowerInPlace(x, true)
  }
}
