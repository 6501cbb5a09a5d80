import {
  ChollaError,
  type DenseMatrix,
  type DType,
  type FactorStats,
  type Operand,
  type ProgressListener,
  type ResultFor,
  type Triangle,
} from '@cholla/core'
import { block, copyInto, type FactorLimit, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import { checkDenseFactorFits, checkReplacement } from '../arguments.ts'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import { checkListener, type Execution, type ExecutionOptions, type Report, reportTo } from '../execution.ts'
import { FactorBase, LARGEST_MISFIT, type Outcome } from '../factor/base.ts'
import { multiplyAdd, solveTriangular } from '../level3/level3.ts'
import { plain } from '../level3/operand.ts'
import { readHermitian } from '../matrix/hermitian.ts'
import { largestNumber } from '../matrix/range.ts'
import { permuteRows } from '../matrix/rows.ts'
import { workLike } from '../matrix/work.ts'
import { eliminateSemidefinite, ROUNDING_MARGIN, type StoppingRule } from './eliminate.ts'
import { executionForPivoted } from './in-place.ts'

/** The options of `pivotedCholesky`. */
export interface PivotedCholeskyOptions extends ExecutionOptions, FactorLimit, StoppingRule {
  /** Reads only this triangle. Without it, both are read and must agree up to rounding. */
  triangle?: Triangle
  onProgress?: ProgressListener
}

/** A(p, p) = L Lᴴ, where p is `permutation` and L has `rank` columns, but for a remainder that the options allow. */
export interface PivotedCholeskyFactor<D extends DType = DType> {
  readonly dtype: D
  readonly rank: number
  /** `permutation[k]` is the original index of pivot k. */
  readonly permutation: Int32Array
  readonly stats: FactorStats
  /**
   * The solution of A x = b that is zero outside the first `rank` pivots. Throws `SINGULAR` if that leaves a residual
   * beyond rounding and the tolerance, which means that b is not in the range of L.
   */
  solve<B extends Operand>(b: B): ResultFor<B, D>
  /** Factors another matrix of the same order in the same memory. After a failure the factor refuses all other use. */
  refactor(a: DenseMatrix<D>): void
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), or 0 if the rank is not full. */
  rcond(): number
  /** A copy of L, which is n × `rank` and has a descending diagonal. */
  lower(): DenseMatrix<D>
}

/**
 * Factors a positive semidefinite matrix with complete pivoting, which reveals its rank, and leaves `a` as it is.
 * A matrix that is indefinite beyond rounding is refused with `NOT_POSITIVE_DEFINITE`.
 */
export function pivotedCholesky<D extends DType>(
  a: DenseMatrix<D>,
  options: PivotedCholeskyOptions = {},
): PivotedCholeskyFactor<D> {
  const execution = executionForPivoted(a, options, ['onProgress', 'maxFactorBytes'])
  checkListener(options.onProgress)
  checkDenseFactorFits(a, options)
  return new PivotedCholesky(a, execution, options)
}

class PivotedCholesky<D extends DType> extends FactorBase<D> implements PivotedCholeskyFactor<D> {
  readonly permutation: Int32Array
  readonly #execution: Execution
  readonly #options: PivotedCholeskyOptions
  readonly #l: DenseMatrix<D>
  /** The caller may change the public array. */
  #order = new Int32Array(0)
  #rank = 0
  #tolerance = 0
  #norm = 0

  constructor(
    a: DenseMatrix<D>,
    execution: Execution,
    { triangle, zeroTolerance, maxRank, onProgress }: PivotedCholeskyOptions,
  ) {
    const n = a.rows
    super(a.dtype, n)
    this.permutation = new Int32Array(n)
    this.#execution = execution
    this.#options = { triangle, zeroTolerance, maxRank }
    this.#l = workLike(execution, a)
    this.factorWith(() => this.#factor(a, reportTo(onProgress)))
  }

  get rank(): number {
    this.checkUsable()
    return this.#rank
  }

  refactor(a: DenseMatrix<D>, options?: never): void {
    this.refactorWith(options, () => {
      checkReplacement(a, this.#l)
      return this.#factor(a)
    })
  }

  override rcond(): number {
    return this.rank < this.#l.rows ? 0 : super.rcond()
  }

  lower(): DenseMatrix<D> {
    const copy = zeros(this.#l.dtype, this.#l.rows, this.rank)
    copyInto(block(this.#l, 0, 0, copy.rows, copy.cols), copy, 'lower')
    return copy
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    const rank = this.#rank
    const l11 = block(this.#l, 0, 0, rank, rank)
    const l21 = block(this.#l, rank, 0, x.rows - rank, rank)
    const x1 = block(x, 0, 0, rank, x.cols)
    const x2 = block(x, rank, 0, x.rows - rank, x.cols)
    const form = { side: 'left', triangle: 'lower', unit: false } as const
    const height = widthOf(x.dtype) * x.rows
    const sizes = Array.from({ length: x.cols }, (_, j) => largestNumber(x.data.subarray(j * height, (j + 1) * height)))
    permuteRows(x, this.#order, 'forth')
    solveTriangular(this.#execution, l11, x1, { ...form, operation: 'none' })
    multiplyAdd(this.#execution, { alpha: -1, a: plain(l21), b: plain(x1), beta: 1, c: x2 })
    solveTriangular(this.#execution, l11, x1, { ...form, operation: 'adjoint' })
    for (let j = 0; j < x.cols; j++) this.#clearResidual(x, j, sizes[j])
    permuteRows(x, this.#order, 'back')
  }

  protected matrixNorm(): number {
    return this.#norm
  }

  /** Column j holds x₁ above the residual b₂ − A₂₁ x₁, which must be negligible. */
  #clearResidual({ dtype, rows: n, data }: DenseMatrix, j: number, sizeOfB: number): void {
    const width = widthOf(dtype)
    const solution = data.subarray(width * j * n, width * (j * n + this.#rank))
    const residual = data.subarray(width * (j * n + this.#rank), width * (j + 1) * n)
    const rounding = ROUNDING_MARGIN * n * unitRoundoff(dtype) * this.#norm
    const allowed = Math.min((rounding + n * this.#tolerance) * largestNumber(solution), LARGEST_MISFIT * sizeOfB)
    if (largestNumber(residual) > allowed) {
      const message =
        `The system has no solution: column ${j} of b (counting from 0) is not in the range of a factor of rank ` +
        `${this.#rank} and order ${n}. For the least-squares solution, use qr`
      throw new ChollaError('SINGULAR', message)
    }
    residual.fill(0)
  }

  #factor(a: DenseMatrix<D>, report?: Report): Outcome {
    const { dtype, rows: n, data } = this.#l
    report?.(0)
    this.#norm = readHermitian(a, this.#options.triangle, this.#l)
    const { rank, permutation, tolerance, threads } = eliminateSemidefinite(
      this.#execution,
      this.#l,
      this.#options,
      report,
    )
    this.#order = permutation.slice()
    this.permutation.set(permutation)
    this.#rank = rank
    this.#tolerance = tolerance
    return {
      nnzL: (rank * (2 * n - rank + 1)) / 2,
      flops: choleskyFlops(dtype, n) - choleskyFlops(dtype, n - rank),
      bytes: data.byteLength,
      kernels: this.#execution.kernels.name,
      threads,
    }
  }
}
