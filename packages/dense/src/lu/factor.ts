import type { DenseMatrix, Determinant, DType, Matrix, Operand, ProgressListener, ResultFor } from '@cholla/core'
import {
  checkDense,
  checkOptionKeys,
  checkSquare,
  copyInto,
  type FactorLimit,
  flopWeight,
  identityPermutation,
  OPERATIONS,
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
import type { Outcome, Snapshot } from '../factor/base.ts'
import { GeneralFactor, type GeneralFactorStats } from '../factor/general.ts'
import { solveTriangular } from '../level3/level3.ts'
import { UPPER } from '../level3/triangular.ts'
import { oneNorm } from '../matrix/columns.ts'
import { type OperationOptions, operationOf } from '../operation.ts'
import { FACTOR_KEYS } from '../options.ts'
import { logOfModulus, luDeterminant } from './determinant.ts'
import { eliminate, swapRows, UNIT_LOWER } from './eliminate.ts'

/** A(p, q) = L U, where p is `permutation` and q is `columnPermutation`, for square matrices like `M`. */
export interface LuFactor<M extends Matrix = Matrix> {
  readonly dtype: M['dtype']
  /** `permutation[k]` is the original row of pivot k. A refactor gives a new array. */
  readonly permutation: Int32Array
  /** The same for columns. It is the identity for a dense matrix. */
  readonly columnPermutation: Int32Array
  readonly stats: GeneralFactorStats
  /** Solves A x = b, or with `operation` Aᵀ x = b or Aᴴ x = b, for a vector or every column of a dense matrix. */
  solve<B extends Operand>(b: B, options?: OperationOptions): ResultFor<B, M['dtype'] & DType>
  /** Factors new values on the same pattern, in the same memory. After a failure the factor refuses all other use. */
  refactor(a: M): void
  /** det A, in a form that neither overflows nor underflows. Its mantissa is complex if A is. */
  determinant(): Determinant<M['dtype'] & DType>
  /** The natural logarithm of |det A|. */
  logDet(): number
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁). */
  rcond(): number
  /** A copy of L, whose diagonal is all ones. */
  lower(): M
  /** A copy of U. */
  upper(): M
}

/** The options of LU for a dense matrix. */
export interface DenseLuOptions extends ExecutionOptions, FactorLimit {
  onProgress?: ProgressListener
}

interface State {
  /** L and U of 2^`exponent` A, whose 1-norm is `norm`. */
  readonly factors: DenseMatrix
  readonly exponent: number
  readonly norm: number
  /** Step k exchanged row k with this one. */
  readonly swaps: Int32Array
}

export type DenseLuSnapshot = Snapshot<'dense-lu', State, GeneralFactorStats>

/**
 * Factors a square matrix with partial pivoting, and leaves `a` as it is.
 * Throws `SINGULAR`, with the column as `index`, if a pivot is exactly zero; `rcond()` tells of nearly singular ones.
 */
export function denseLu<D extends DType>(a: DenseMatrix<D>, options: DenseLuOptions = {}): LuFactor<DenseMatrix<D>> {
  checkDense('A', a)
  checkSquare('A', a)
  checkOptionKeys(options, FACTOR_KEYS, 'lu of a dense matrix')
  const execution = scaledTo(executionFor(a.dtype, options), luFlops(a))
  checkListener(options.onProgress)
  checkDenseFactorFits(a, options)
  return new DenseLu(a, execution).compute(a, reportTo(options.onProgress))
}

export function restoreDenseLu({ state, stats }: DenseLuSnapshot, execution: Execution): LuFactor<DenseMatrix> {
  return new DenseLu(state.factors, execution, state).resume(stats)
}

export function luFlops({ dtype, rows: n }: Pick<DenseMatrix, 'dtype' | 'rows'>): number {
  return (flopWeight(dtype) * n * (n - 1) * (4 * n + 1)) / 6
}

class DenseLu<D extends DType> extends GeneralFactor<D> implements LuFactor<DenseMatrix<D>> {
  permutation: Int32Array
  readonly columnPermutation: Int32Array
  readonly #swaps: Int32Array
  #norm: number

  constructor(a: DenseMatrix<D>, execution: Execution, state?: State) {
    super(a, execution, state?.factors.data)
    this.exponent = state?.exponent ?? 0
    this.#norm = state?.norm ?? 0
    this.#swaps = state?.swaps ?? new Int32Array(a.rows)
    this.columnPermutation = identityPermutation(a.rows)
    this.permutation = state ? rowsAfter(state.swaps) : this.columnPermutation
  }

  compute(a: DenseMatrix<D>, report: Report): this {
    this.factorWith(() => this.#factor(a, report))
    return this
  }

  snapshot(): DenseLuSnapshot {
    const state = { factors: this.factors, exponent: this.exponent, norm: this.#norm, swaps: this.#swaps }
    return { kind: 'dense-lu', state, stats: this.stats }
  }

  refactor(a: DenseMatrix<D>, options?: never): void {
    this.refactorWith(options, () => this.#factor(a, undefined))
  }

  override solve<B extends Operand>(b: B, options: OperationOptions = {}): ResultFor<B, D> {
    const operation = operationOf(options, OPERATIONS)
    return this.mapped(b, this.exponent, (x) => {
      this.solveInPlace(x, operation)
      return x
    })
  }

  logDet(): number {
    return logOfModulus(this.determinant())
  }

  determinant(): Determinant<D> {
    this.checkUsable()
    return luDeterminant(this.factors, this.#swaps, this.exponent)
  }

  lower(): DenseMatrix<D> {
    this.checkUsable()
    const { dtype, rows: n } = this.factors
    const copy = zeros(dtype, n, n)
    copyInto(this.factors, copy, 'lower')
    const one = widthOf(dtype) === 1 ? [1] : [1, 0]
    for (let j = 0; j < n; j++) copy.data.set(one, one.length * j * (n + 1))
    return copy
  }

  protected solveInPlace(x: DenseMatrix, operation: Operation = 'none'): void {
    const forms = operation === 'none' ? [UNIT_LOWER, UPPER] : [UPPER, UNIT_LOWER]
    if (operation === 'none') swapRows(x, this.#swaps, 0, x.rows)
    for (const form of forms) solveTriangular(this.execution, this.factors, x, { ...form, operation })
    if (operation !== 'none') swapRows(x, this.#swaps, 0, x.rows, true)
  }

  protected matrixNorm(): number {
    return this.#norm
  }

  #factor(a: DenseMatrix, report: Report): Outcome<GeneralFactorStats> {
    const { execution, factors } = this
    const n = factors.rows
    report?.(0)
    this.load(a)
    this.#norm = oneNorm(factors)
    const threads = eliminate(execution, factors, this.#swaps, report)
    this.permutation = rowsAfter(this.#swaps)
    const kernels = execution.kernels.name
    return {
      nnz: n * n,
      nnzL: (n * (n + 1)) / 2,
      flops: luFlops(factors),
      bytes: factors.data.byteLength,
      kernels,
      threads,
    }
  }
}

function rowsAfter(swaps: Int32Array): Int32Array {
  const rows = identityPermutation(swaps.length)
  for (const [k, other] of swaps.entries()) [rows[k], rows[other]] = [rows[other], rows[k]]
  return rows
}
