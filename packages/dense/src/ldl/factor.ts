import {
  ChollaError,
  type DenseMatrix,
  type Determinant,
  type DType,
  type ProgressListener,
  type Triangle,
} from '@cholla/core'
import {
  checkChoice,
  checkDense,
  checkOptionKeys,
  checkSquare,
  copyInto,
  type FactorLimit,
  TRIANGLES,
  zeros,
} from '@cholla/core/internal'
import { checkDenseFactorFits, checkReplacement, checkZeroTolerance } from '../arguments.ts'
import { lantr } from '../blas/norms.ts'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import {
  checkListener,
  type Execution,
  type ExecutionOptions,
  executionFor,
  type Report,
  reportTo,
  scaledTo,
} from '../execution.ts'
import { FactorBase, type Outcome, type Snapshot } from '../factor/base.ts'
import { reciprocalCondition } from '../factor/condition.ts'
import { executionOn, type Invertible, readAs } from '../factor/invertible.ts'
import { solveTriangular } from '../level3/level3.ts'
import { conjugate, permuteRows } from '../matrix/rows.ts'
import { workLike, workMatrix } from '../matrix/work.ts'
import { DENSE_LDL_KEYS } from '../options.ts'
import {
  blockDiagonalOf,
  blocksOf,
  determinantOf,
  flattened,
  inertiaOf,
  logDetOf,
  solveBlockDiagonal,
} from './diagonal.ts'
import { eliminateIndefinite, WORK_COLUMNS } from './eliminate.ts'
import type { LdlFactor } from './interface.ts'
import type { PivotBlock } from './pivot-block.ts'
import { type Reading, readSelfTransposed } from './read.ts'

/** The options of LDLᵀ for a dense matrix. */
export interface DenseLdlOptions extends ExecutionOptions, FactorLimit {
  /** Reads only this triangle. Without it, both are read and must agree up to rounding. */
  triangle?: Triangle
  /**
   * Whether a complex A equals Aᴴ or Aᵀ. By default it is Hermitian if what is read allows that, and otherwise
   * symmetric. One triangle with a real diagonal allows both, so name the symmetry along with `triangle`.
   */
  symmetry?: 'hermitian' | 'symmetric'
  /**
   * A column with no remaining entry above this, relative to the largest entry of A, is a zero pivot. By default 0, so a
   * matrix that is singular only up to rounding has full rank and a tiny `rcond`. Some multiple of n ε finds its rank.
   */
  zeroTolerance?: number
  onProgress?: ProgressListener
}

interface State<D extends DType> {
  readonly options: Pick<DenseLdlOptions, 'triangle' | 'symmetry' | 'zeroTolerance'>
  readonly l: DenseMatrix<D>
  readonly work: DenseMatrix
  /** The caller may change the public array. */
  order: Int32Array
  /** D, flattened: thousands of small objects would stall the thread that takes a snapshot over. */
  d: Float64Array
  reading: Reading
}

export type DenseLdlSnapshot = Snapshot<'dense-ldl', State<DType>>

/**
 * Factors a Hermitian or complex symmetric matrix, definite or not, with bounded Bunch-Kaufman (rook) pivoting, and
 * leaves `a` as it is. A singular matrix factors too, and has its zero pivots counted.
 */
export function denseLdl<D extends DType>(a: DenseMatrix<D>, options: DenseLdlOptions = {}): LdlFactor<DenseMatrix<D>> {
  checkDense('A', a)
  checkSquare('A', a)
  checkOptionKeys(options, DENSE_LDL_KEYS, 'ldl of a dense matrix')
  const execution = scaledTo(executionFor(a.dtype, options), choleskyFlops(a.dtype, a.rows))
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  if (options.symmetry !== undefined) checkChoice('symmetry', options.symmetry, ['hermitian', 'symmetric'])
  checkZeroTolerance(options.zeroTolerance)
  checkListener(options.onProgress)
  checkDenseFactorFits(a, options)
  const { triangle, symmetry, zeroTolerance } = options
  const state = {
    options: { triangle, symmetry, zeroTolerance },
    l: workLike(execution, a),
    work: workMatrix(execution, a.dtype, a.rows, Math.min(a.rows, WORK_COLUMNS)),
    order: new Int32Array(a.rows),
    d: new Float64Array(0),
    reading: { hermitian: true, norm: 0 },
  }
  return new DenseLdl(state, execution).compute(a, options.onProgress)
}

export function restoreDenseLdl({ state, stats }: DenseLdlSnapshot, execution: Execution): LdlFactor<DenseMatrix> {
  return new DenseLdl(state, scaledTo(execution, choleskyFlops(state.l.dtype, state.l.rows))).resume(stats)
}

class DenseLdl<D extends DType> extends FactorBase<D> implements LdlFactor<DenseMatrix<D>>, Invertible {
  readonly permutation: Int32Array
  readonly #execution: Execution
  readonly #state: State<D>
  readonly #l: DenseMatrix<D>
  #blocks: readonly PivotBlock[] | undefined

  constructor(state: State<D>, execution: Execution) {
    super(state.l.dtype, state.l.rows)
    this.permutation = state.order.slice()
    this.#execution = execution
    this.#state = state
    this.#l = state.l
  }

  compute(a: DenseMatrix<D>, onProgress: ProgressListener | undefined): this {
    this.factorWith(() => this.#factor(a, reportTo(onProgress)))
    return this
  }

  snapshot(): DenseLdlSnapshot {
    return { kind: 'dense-ldl', state: this.#state, stats: this.stats }
  }

  get inertia(): LdlFactor<DenseMatrix<D>>['inertia'] {
    this.checkUsable()
    return (this.#state.reading.hermitian ? inertiaOf(this.#pivots) : undefined) as LdlFactor<DenseMatrix<D>>['inertia']
  }

  get rank(): number {
    this.checkUsable()
    return this.#pivots.reduce((rank, { order, scale }) => (scale === 0 ? rank : rank + order), 0)
  }

  refactor(a: DenseMatrix<D>, options?: never): void {
    this.refactorWith(options, () => {
      checkReplacement(a, this.#l)
      return this.#factor(a)
    })
  }

  logDet(): number {
    this.checkUsable()
    return logDetOf(this.#pivots)
  }

  determinant(): Determinant<D> {
    this.checkUsable()
    const { mantissa, exponent } = determinantOf(this.#pivots)
    return { mantissa: this.#state.reading.hermitian ? mantissa.re : mantissa, exponent } as Determinant<D>
  }

  override rcond(): number {
    const { dtype, rows: n } = this.#l
    if (this.rank < n) return 0
    if (this.#state.reading.hermitian) return super.rcond()
    // When A = Aᵀ, the conjugate of A⁻¹ x has the same norm as A⁻¹ x, and that map is its own adjoint.
    return reciprocalCondition(dtype, n, this.#state.reading.norm, (x) => {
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
    const { hermitian } = this.#state.reading
    // The `inverse` of a zero pivot is 0 already, so any scale but its own gives 0.
    const pivots = this.#pivots.map((pivot) => (pivot.scale === 0 ? { ...pivot, scale: 1 } : pivot))
    permuteRows(x, this.#state.order, 'forth')
    this.#solveLower(x, 'none')
    solveBlockDiagonal(pivots, x)
    if (!hermitian) conjugate(x)
    this.#solveLower(x, 'adjoint')
    if (!hermitian) conjugate(x)
    permuteRows(x, this.#state.order, 'back')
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
    return this.#state.reading.norm
  }

  get #pivots(): readonly PivotBlock[] {
    this.#blocks ??= blocksOf(this.#state.d, this.#state.reading.hermitian)
    return this.#blocks
  }

  #solveLower(x: DenseMatrix, operation: 'none' | 'adjoint'): void {
    const execution = executionOn(x, this.#execution)
    const { kernels } = execution
    const l = readAs(x.dtype, this.#l)
    if (x.cols !== 1) solveTriangular(execution, l, x, { side: 'left', triangle: 'lower', operation, unit: true })
    else if (operation === 'none') kernels.forwardSolve(l, x)
    else kernels.backwardSolve(l, x)
  }

  #factor(a: DenseMatrix<D>, report?: Report): Outcome {
    const { dtype, rows: n, data } = this.#l
    const { zeroTolerance } = this.#state.options
    report?.(0)
    this.#state.reading = readSelfTransposed(a, this.#state.options, this.#l)
    const { pivots, permutation, threads } = eliminateIndefinite(
      this.#execution,
      {
        a: this.#l,
        work: this.#state.work,
        hermitian: this.#state.reading.hermitian,
        tolerance: zeroTolerance ? zeroTolerance * lantr(this.#l, { norm: 'max', triangle: 'lower' }) : 0,
      },
      report,
    )
    this.#blocks = pivots
    this.#state.d = flattened(pivots, n)
    this.#state.order = permutation.slice()
    this.permutation.set(permutation)
    return {
      nnzL: (n * (n + 1)) / 2,
      flops: choleskyFlops(dtype, n),
      bytes: data.byteLength + this.#state.work.data.byteLength,
      kernels: this.#execution.kernels.name,
      threads,
    }
  }
}
