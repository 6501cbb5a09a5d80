import type { DenseMatrix, DType, Matrix, Operand, ProgressListener, ResultFor } from '@cholla/core'
import {
  block,
  checkDense,
  checkOptionKeys,
  copyInto,
  type FactorLimit,
  flopWeight,
  identityPermutation,
  invalidArgument,
  refuseOptions,
  unitRoundoff,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import type { Operation } from '@cholla/kernels'
import { checkDenseFactorFits } from '../arguments.ts'
import {
  checkListener,
  type Execution,
  type ExecutionOptions,
  executionFor,
  type Report,
  reportTo,
  scaledTo,
} from '../execution.ts'
import type { Outcome } from '../factor/base.ts'
import { GeneralFactor, type GeneralFactorStats } from '../factor/general.ts'
import { solveTriangular } from '../level3/level3.ts'
import { UPPER } from '../level3/triangular.ts'
import { oneNorm, sizeAt } from '../matrix/columns.ts'
import { permuteRows } from '../matrix/rows.ts'
import { workMatrix } from '../matrix/work.ts'
import { DIRECTIONS, type OperationOptions, operationOf } from '../operation.ts'
import { DENSE_QR_KEYS } from '../options.ts'
import { Householder } from './householder.ts'
import { factorWithPivoting } from './pivoting.ts'

/** A(:, p) = Q R, where p is `permutation` and Q is square and unitary, for m × n matrices like `M`. */
export interface QrFactor<M extends Matrix = Matrix> {
  readonly dtype: M['dtype']
  /** `permutation[k]` is the original index of column k. For a dense matrix far from deficient, it is the identity. */
  readonly permutation: Int32Array
  /** The numerical rank. `solve` takes the later rows of R as zero. */
  readonly rank: number
  readonly stats: GeneralFactorStats
  /** The x that makes ‖b − Ax‖₂ least, and the shortest such x if there are many. */
  solve<B extends Operand>(b: B): ResultFor<B, M['dtype'] & DType>
  /** Factors new values on the same pattern. After a failure the factor refuses all other use. */
  refactor(a: M): void
  /** An estimate of the smallest singular value over the largest, good to about a factor n. 0 if the rank is deficient. */
  rcond(): number
  /** A copy of the first min(m, n) rows of R. The rest are zero. For a complex matrix the diagonal is complex. */
  upper(): M
  /** Q b or Qᴴ b, for b with m rows. */
  multiplyQ<B extends Operand>(b: B, options?: OperationOptions<'none' | 'adjoint'>): ResultFor<B, M['dtype'] & DType>
}

/** The options of QR for a dense matrix. */
export interface DenseQrOptions extends ExecutionOptions, FactorLimit {
  /**
   * A column counts as dependent when its distance from the chosen ones is at most this, times the norm of the longest
   * column. By default 2ε max(m, n), and at most 8192ε. Lower it, or scale the columns, if their units differ widely.
   */
  rankTolerance?: number
  onProgress?: ProgressListener
}

/** Errors grow far more slowly than the length of a column. Unbounded, the tolerance would reach 1 in single precision. */
const MAX_ROUNDINGS = 4096

/** The condition estimate may be this much too hopeful, and a deficient matrix still gets pivoted. */
const ESTIMATE_MARGIN = 10

/**
 * Factors a matrix of any shape and rank by Householder reflections, and leaves `a` as it is. If R turns out nearly
 * singular, it starts again with column pivoting, which is several times slower, to find the rank.
 */
export function denseQr<D extends DType>(a: DenseMatrix<D>, options: DenseQrOptions = {}): QrFactor<DenseMatrix<D>> {
  checkDense('A', a)
  checkOptionKeys(options, DENSE_QR_KEYS, 'qr of a dense matrix')
  const execution = scaledTo(executionFor(a.dtype, options), qrFlops(a))
  const rankTolerance = rankToleranceOf(a, options)
  checkListener(options.onProgress)
  checkDenseFactorFits(a, options)
  return new DenseQr(a, execution, rankTolerance, reportTo(options.onProgress))
}

/** The caller's tolerance, once checked, or the default. */
export function rankToleranceOf(a: Matrix, { rankTolerance = defaultRankTolerance(a) }: DenseQrOptions): number {
  if (typeof rankTolerance === 'number' && rankTolerance >= 0 && rankTolerance < 1) return rankTolerance
  throw invalidArgument('rankTolerance', 'a number, at least 0 and below 1', rankTolerance)
}

function defaultRankTolerance({ dtype, rows, cols }: Matrix): number {
  return 2 * unitRoundoff(dtype) * Math.min(Math.max(rows, cols), MAX_ROUNDINGS)
}

function qrFlops({ dtype, rows, cols }: DenseMatrix): number {
  const [short, long] = [Math.min(rows, cols), Math.max(rows, cols)]
  return Math.round(2 * flopWeight(dtype) * short * short * (long - short / 3))
}

class DenseQr<D extends DType> extends GeneralFactor<D> implements QrFactor<DenseMatrix<D>> {
  readonly #tolerance: number
  readonly #left: Householder
  /** Z T, the factors of the adjoint of the first `rank` rows of R, if they are fewer than the columns. */
  #right: Householder | undefined
  #order: Int32Array = new Int32Array(0)
  #rank = 0

  constructor(a: DenseMatrix<D>, execution: Execution, tolerance: number, report: Report) {
    super(a, execution)
    this.#tolerance = tolerance
    this.#left = new Householder(execution, this.factors)
    this.factorWith(() => this.#factor(a, report))
  }

  get permutation(): Int32Array {
    return this.#order.slice()
  }

  get rank(): number {
    this.checkUsable()
    return this.#rank
  }

  refactor(a: DenseMatrix<D>, options?: never): void {
    this.refactorWith(options, () => this.#factor(a, undefined))
  }

  /** x(p) = R⁻¹ Qᴴ b, or Z T⁻ᴴ Qᴴ b. */
  override solve<B extends Operand>(b: B, options?: object): ResultFor<B, D> {
    refuseOptions("This factor's solve", options)
    return this.mapped(b, this.exponent, (c) => {
      const y = zeros(c.dtype, this.factors.cols, c.cols)
      const head = block(y, 0, 0, this.#rank, c.cols)
      this.#left.apply(c, 'adjoint')
      copyInto(block(c, 0, 0, this.#rank, c.cols), head)
      this.solveInPlace(head, this.#right ? 'adjoint' : 'none')
      this.#right?.apply(y, 'none')
      permuteRows(y, this.#order, 'back')
      return y
    })
  }

  override rcond(): number {
    return this.rank < Math.min(this.factors.rows, this.factors.cols) ? 0 : super.rcond()
  }

  multiplyQ<B extends Operand>(b: B, options: OperationOptions<'none' | 'adjoint'> = {}): ResultFor<B, D> {
    const operation = operationOf(options, DIRECTIONS)
    return this.mapped(b, 0, (c) => {
      this.#left.apply(c, operation)
      return c
    })
  }

  protected solveInPlace(x: DenseMatrix, operation: Operation = 'none'): void {
    solveTriangular(this.execution, this.#triangle(), x, { ...UPPER, operation })
  }

  protected matrixNorm(): number {
    return oneNorm(this.#triangle(), 'upper')
  }

  /** R or T, whichever is square. */
  #triangle(): DenseMatrix {
    return block((this.#right ?? this.#left).a, 0, 0, this.#rank, this.#rank)
  }

  #factor(a: DenseMatrix, report: Report): Outcome<GeneralFactorStats> {
    const { execution, factors } = this
    const count = Math.min(factors.rows, factors.cols)
    report?.(0)
    this.load(a)
    this.#left.threads = 1
    this.#left.factor(report)
    this.#order = identityPermutation(factors.cols)
    this.#setRank(count)
    if (this.estimateRcond() <= ESTIMATE_MARGIN * this.#tolerance) {
      this.load(a)
      this.#order = factorWithPivoting(execution, factors)
      this.#left.adopt()
      this.#setRank(rankOf(factors, this.#tolerance))
    }
    return {
      nnz: factors.rows * factors.cols,
      nnzL: count * factors.cols - (count * (count - 1)) / 2,
      flops: qrFlops(factors),
      bytes: this.#left.bytes + (this.#right?.bytes ?? 0),
      kernels: execution.kernels.name,
      threads: this.#left.threads,
    }
  }

  #setRank(rank: number): void {
    const { execution, factors } = this
    this.#rank = rank
    this.#right = rank < factors.cols ? new Householder(execution, adjointOfRows(execution, factors, rank)) : undefined
    this.#right?.factor()
  }
}

/** The length of the part of the diagonal of a pivoted R that is above the tolerance. */
function rankOf(r: DenseMatrix, tolerance: number): number {
  let rank = 0
  while (rank < Math.min(r.rows, r.cols) && sizeAt(r, rank, rank) > tolerance * sizeAt(r, 0, 0)) rank++
  return rank
}

/** The adjoint of the first `count` rows of the upper trapezoid of `r`. */
function adjointOfRows(execution: Execution, r: DenseMatrix, count: number): DenseMatrix {
  const adjoint = workMatrix(execution, r.dtype, r.cols, count)
  const width = widthOf(r.dtype)
  for (let j = 0; j < r.cols; j++) {
    for (let i = 0; i <= j && i < count; i++) {
      const from = width * (i + j * r.ld)
      const to = width * (j + i * adjoint.ld)
      adjoint.data[to] = r.data[from]
      if (width === 2) adjoint.data[to + 1] = -r.data[from + 1]
    }
  }
  return adjoint
}
