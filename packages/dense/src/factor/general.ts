import type { DenseMatrix, DType, FactorStats, Operand, ResultFor, Values } from '@cholla/core'
import { block, checkFinite, copyInto, copyOperand, resultFor, view, zeros } from '@cholla/core/internal'
import type { Operation } from '@cholla/kernels'
import { checkReplacement } from '../arguments.ts'
import { allocateFor, type Execution } from '../execution.ts'
import {
  checkInRange,
  largestNumber,
  safeExponent,
  shift,
  shiftColumns,
  shiftColumnsIntoRange,
} from '../matrix/range.ts'
import { FactorBase } from './base.ts'
import { reciprocalCondition } from './condition.ts'

/** What the last successful LU or QR factorization did. For QR, `nnzL` counts the entries of R. */
export interface GeneralFactorStats extends FactorStats {
  /** The entries stored for all the factors. */
  readonly nnz: number
}

/** What LU and QR share: a copy of A that is scaled into range, and the square system inside the factors. */
export abstract class GeneralFactor<D extends DType> extends FactorBase<D, GeneralFactorStats> {
  protected readonly execution: Execution
  /** The factors of 2^`exponent` A. */
  protected readonly factors: DenseMatrix<D>
  protected exponent = 0

  constructor(
    { dtype, rows, cols }: DenseMatrix<D>,
    execution: Execution,
    data: Values = allocateFor(execution, rows * cols),
  ) {
    super(dtype, Math.min(rows, cols))
    this.execution = execution
    this.factors = view(dtype as DType, rows, cols, data) as DenseMatrix<D>
  }

  /** X = op(S)⁻¹ X, for the square system S, whose 1-norm is `matrixNorm()`. */
  protected abstract override solveInPlace(x: DenseMatrix, operation?: Operation): void

  override rcond(): number {
    this.checkUsable()
    return this.estimateRcond()
  }

  protected estimateRcond(): number {
    const { dtype, rows, cols } = this.factors
    const solver = (operation: Operation) => (x: DenseMatrix) => this.solveInPlace(x, operation)
    return reciprocalCondition(dtype, Math.min(rows, cols), this.matrixNorm(), solver('none'), solver('adjoint'))
  }

  /** Checks `a`, and copies it into `factors`. */
  protected load(a: DenseMatrix): void {
    const { dtype, data } = this.factors
    checkReplacement(a, this.factors)
    copyInto(a, this.factors)
    const largest = largestNumber(data, 0, data.length)
    if (!Number.isFinite(largest)) checkFinite('A', a)
    this.exponent = safeExponent(dtype, largest)
    shift(data, 0, data.length, this.exponent)
  }

  /** Applies a linear map to a checked copy of `b` that is scaled into range, and multiplies by 2^exponent. */
  protected mapped<B extends Operand>(b: B, exponent: number, map: (b: DenseMatrix) => DenseMatrix): ResultFor<B, D> {
    this.checkUsable()
    const { dtype, rows } = this.factors
    const copy = copyOperand('b', b, dtype, rows)
    checkFinite('b', copy)
    const undoing = shiftColumnsIntoRange(copy).map((used) => exponent - used)
    const x = map(copy)
    shiftColumns(x, undoing)
    checkInRange('result', x)
    return resultFor(b, x as DenseMatrix<D>)
  }

  /** A copy of the upper trapezoid, at the scale of A. */
  upper(): DenseMatrix<D> {
    this.checkUsable()
    const { dtype, rows, cols } = this.factors
    const copy = zeros(dtype, Math.min(rows, cols), cols)
    copyInto(block(this.factors, 0, 0, copy.rows, cols), copy, 'upper')
    shift(copy.data, 0, copy.data.length, -this.exponent)
    checkInRange('upper factor', copy)
    return copy
  }
}
