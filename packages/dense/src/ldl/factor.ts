import { ChollaError, type DenseMatrix, type DType, type ProgressListener, type Triangle } from '@cholla/core'
import { checkChoice, checkDense, checkSquare, copyInto, TRIANGLES, view, zeros } from '@cholla/core/internal'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import {
  allocateFor,
  checkListener,
  type Execution,
  type ExecutionOptions,
  executionFor,
  scaledTo,
} from '../execution.ts'
import { executionOn, FactorBase, type Invertible, type Outcome, readAs, reciprocalCondition } from '../factor-base.ts'
import { solveTriangular } from '../level3/level3.ts'
import { checkReplacement, checkTolerance } from '../pivoted/arguments.ts'
import { conjugate, permuteRows } from '../pivoted/rows.ts'
import { blockDiagonalOf, determinantOf, inertiaOf, logDetOf, solveBlockDiagonal } from './diagonal.ts'
import { eliminateIndefinite, WORK_COLUMNS } from './eliminate.ts'
import type { LdlFactor, SignedDeterminant } from './interface.ts'
import type { PivotBlock } from './pivot-block.ts'
import { type Reading, readSelfTransposed } from './read.ts'

export interface DenseLdlOptions extends ExecutionOptions {
  /** Reads only this triangle. Without it, both are read and must agree up to rounding. */
  triangle?: Triangle
  /**
   * Whether a complex A equals Aᴴ or Aᵀ. By default it is Hermitian if what is read allows that, and otherwise
   * symmetric. One triangle with a real diagonal allows both, so name the symmetry along with `triangle`.
   */
  symmetry?: 'hermitian' | 'symmetric'
  /**
   * A column with no remaining entry above this in modulus gives a zero pivot. By default 0, so a matrix that is
   * singular only up to rounding has full rank and a tiny `rcond`. Some multiple of n ε max |aᵢⱼ| finds its rank.
   */
  tolerance?: number
  onProgress?: ProgressListener
}

/**
 * Factors a Hermitian or complex symmetric matrix, definite or not, with bounded Bunch-Kaufman (rook) pivoting, and
 * leaves `a` as it is. A singular matrix factors too, and has its zero pivots counted.
 */
export function denseLdl<D extends DType>(a: DenseMatrix<D>, options: DenseLdlOptions = {}): LdlFactor<DenseMatrix<D>> {
  checkDense('A', a)
  checkSquare('A', a)
  const execution = scaledTo(executionFor(a.dtype, options), choleskyFlops(a.dtype, a.rows))
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  if (options.symmetry !== undefined) checkChoice('symmetry', options.symmetry, ['hermitian', 'symmetric'])
  checkTolerance(options.tolerance)
  checkListener(options.onProgress)
  return new DenseLdl(a, execution, options)
}

class DenseLdl<D extends DType> extends FactorBase<D> implements LdlFactor<DenseMatrix<D>>, Invertible {
  readonly permutation: Int32Array
  readonly #execution: Execution
  readonly #options: DenseLdlOptions
  readonly #l: DenseMatrix<D>
  readonly #work: DenseMatrix
  /** The caller may change the public array. */
  #order = new Int32Array(0)
  #pivots: readonly PivotBlock[] = []
  #reading: Reading = { hermitian: true, norm: 0 }

  constructor(a: DenseMatrix<D>, execution: Execution, { triangle, symmetry, tolerance, onProgress }: DenseLdlOptions) {
    const n = a.rows
    super(a.dtype, n)
    this.permutation = new Int32Array(n)
    this.#execution = execution
    this.#options = { triangle, symmetry, tolerance }
    this.#l = view(a.dtype, n, n, allocateFor(execution, n * n)) as DenseMatrix<D>
    const columns = Math.min(n, WORK_COLUMNS)
    this.#work = view(a.dtype, n, columns, allocateFor(execution, n * columns))
    this.factorWith(() => this.#factor(a, onProgress))
  }

  get inertia(): LdlFactor<DenseMatrix<D>>['inertia'] {
    this.checkUsable()
    return (this.#reading.hermitian ? inertiaOf(this.#pivots) : undefined) as LdlFactor<DenseMatrix<D>>['inertia']
  }

  get rank(): number {
    this.checkUsable()
    return this.#pivots.reduce((rank, { order, scale }) => (scale === 0 ? rank : rank + order), 0)
  }

  refactor(a: DenseMatrix<D>): void {
    this.factorWith(() => {
      checkReplacement(a, this.#l)
      return this.#factor(a)
    })
  }

  logDet(): number {
    this.checkUsable()
    return logDetOf(this.#pivots)
  }

  determinant(): SignedDeterminant<D> {
    this.checkUsable()
    const { mantissa, exponent } = determinantOf(this.#pivots)
    return { mantissa: this.#reading.hermitian ? mantissa.re : mantissa, exponent } as SignedDeterminant<D>
  }

  override rcond(): number {
    const { dtype, rows: n } = this.#l
    if (this.rank < n) return 0
    if (this.#reading.hermitian) return super.rcond()
    // When A = Aᵀ, the conjugate of A⁻¹ x has the same norm as A⁻¹ x, and that map is its own adjoint.
    return reciprocalCondition(dtype, n, this.#reading.norm, (x) => {
      this.solveInPlace(x)
      conjugate(x)
    })
  }

  lower(): DenseMatrix<D> {
    this.checkUsable()
    const copy = zeros(this.#l.dtype, this.#l.rows, this.#l.rows)
    copyInto(this.#l, copy, 'lower')
    return copy
  }

  blockDiagonal(): DenseMatrix<D> {
    this.checkUsable()
    return blockDiagonalOf(this.#l.dtype, this.#l.rows, this.#pivots)
  }

  applyInverse(x: DenseMatrix): void {
    const { hermitian } = this.#reading
    // The `inverse` of a zero pivot is 0 already, so any scale but its own gives 0.
    const pivots = this.#pivots.map((pivot) => (pivot.scale === 0 ? { ...pivot, scale: 1 } : pivot))
    permuteRows(x, this.#order, 'forth')
    this.#solveLower(x, 'none')
    solveBlockDiagonal(pivots, x)
    if (!hermitian) conjugate(x)
    this.#solveLower(x, 'adjoint')
    if (!hermitian) conjugate(x)
    permuteRows(x, this.#order, 'back')
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    const { rank } = this
    if (rank < x.rows) {
      const message =
        `The matrix is singular: it has rank ${rank} and order ${x.rows}. ` +
        'Look for zero or repeated rows, or use qr for a least-squares solution'
      throw new ChollaError('SINGULAR', message)
    }
    this.applyInverse(x)
  }

  protected matrixNorm(): number {
    return this.#reading.norm
  }

  #solveLower(x: DenseMatrix, operation: 'none' | 'adjoint'): void {
    const execution = executionOn(x, this.#execution)
    const { kernels } = execution
    const l = readAs(x.dtype, this.#l)
    if (x.cols !== 1) solveTriangular(execution, l, x, { side: 'left', triangle: 'lower', operation, unit: true })
    else if (operation === 'none') kernels.forwardSolve(l, x)
    else kernels.backwardSolve(l, x)
  }

  #factor(a: DenseMatrix<D>, onProgress?: ProgressListener): Outcome {
    const { dtype, rows: n, data } = this.#l
    onProgress?.({ phase: 'factor', fraction: 0 })
    this.#reading = readSelfTransposed(a, this.#options, this.#l)
    const { pivots, permutation, threads } = eliminateIndefinite(
      this.#execution,
      { a: this.#l, work: this.#work, hermitian: this.#reading.hermitian, tolerance: this.#options.tolerance ?? 0 },
      onProgress && ((fraction) => onProgress({ phase: 'factor', fraction })),
    )
    this.#pivots = pivots
    this.#order = permutation.slice()
    this.permutation.set(permutation)
    return {
      nnzL: (n * (n + 1)) / 2,
      flops: choleskyFlops(dtype, n),
      bytes: data.byteLength + this.#work.data.byteLength,
      kernels: this.#execution.kernels.name,
      threads,
    }
  }
}
