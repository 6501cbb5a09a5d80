import type { DenseMatrix, DType, Operand, ResultFor, Triangle } from '@cholla/core'
import {
  checkChoice,
  checkDense,
  checkOptionKeys,
  copyOf,
  copyOperand,
  invalidArgument,
  isList,
  refuseOptions,
  resultFor,
  TRIANGLES,
  view,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import { type KernelChoice, type KernelSet, kernelSet, LEAF_SIZE } from '@cholla/kernels'
import { factorMembers } from './factor-members.ts'
import type { BatchFailure } from './members.ts'
import { solveMembers, spoilFailures } from './solve-members.ts'

/** The options of `choleskyBatch`. */
export interface BatchOptions {
  /** Reads only this triangle of each matrix. Without it, both are read and must agree up to rounding. */
  triangle?: Triangle
  /** By default `'simd'`. The smallest orders need no kernels. */
  kernels?: KernelChoice
}

/** The Cholesky factors of many matrices of one order. Every result for a matrix that failed is NaN. */
export interface CholeskyBatch<D extends DType = DType> {
  readonly dtype: D
  /** The matrices that have no factor, in order. */
  readonly failures: readonly BatchFailure[]
  /**
   * Solves every system, and leaves `b` as it is. A vector holds one right-hand side for each matrix, end to end. A
   * matrix of n rows holds the same number of columns for each, side by side. `x` has the form of `b`. `failures` lists
   * the matrices that have no factor and, as `NON_FINITE`, those whose right-hand side or solution is not finite.
   */
  solve<B extends Operand>(b: B): { x: ResultFor<B, D>; failures: BatchFailure[] }
  /** log det A, for each matrix. */
  logDet(): Float64Array
  /** A copy of the lower factors, side by side as the matrices were. */
  lower(): DenseMatrix<D>
}

/**
 * Factors many small positive definite matrices on the calling thread, and leaves `a` as it is. They stand side by side
 * in `a`, which has n rows, from 1 to 384, and n × count columns. For an array that holds one after another, that is
 * `dense({ rows: n, cols: n * count, data })`. A matrix with no factor does not throw or affect the others: look at
 * `failures`.
 */
export function choleskyBatch<D extends DType>(a: DenseMatrix<D>, options: BatchOptions = {}): CholeskyBatch<D> {
  checkDense('A', a)
  if (a.rows < 1 || a.rows > LEAF_SIZE) {
    throw invalidArgument('A.rows', `from 1 to ${LEAF_SIZE} in a batch (factor larger matrices one by one)`, a.rows)
  }
  if (a.cols % a.rows !== 0) throw invalidArgument('A.cols', `a multiple of the order, ${a.rows}`, a.cols)
  checkOptionKeys(options, ['triangle', 'kernels'])
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  return new Batch(a, options.triangle, kernelSet(a.dtype, options.kernels))
}

class Batch<D extends DType> implements CholeskyBatch<D> {
  readonly dtype: D
  readonly failures: readonly BatchFailure[]
  readonly #kernels: KernelSet
  readonly #factors: DenseMatrix<D>
  readonly #count: number

  constructor(a: DenseMatrix<D>, triangle: Triangle | undefined, kernels: KernelSet) {
    this.dtype = a.dtype
    this.#kernels = kernels
    this.#factors = zeros(a.dtype, a.rows, a.cols)
    this.#count = a.cols / a.rows
    this.failures = Object.freeze(factorMembers(kernels, a, triangle, this.#factors))
  }

  solve<B extends Operand>(b: B, options?: object): { x: ResultFor<B, D>; failures: BatchFailure[] } {
    refuseOptions("A batch's solve", options)
    const { dtype, rows: n } = this.#factors
    const count = this.#count
    const x = isList(b)
      ? view(dtype, n, count, copyOperand('b', b, dtype, n * count).data)
      : copyOperand('b', b, dtype, n)
    if (x.cols > 0) {
      if (x.cols % count !== 0) throw invalidArgument('b.cols', `a multiple of the ${count} matrices`, x.cols)
      solveMembers(this.#kernels, this.#factors, x, x.cols / count)
    }
    return { x: resultFor(b, x), failures: spoilFailures(x, count, this.failures) }
  }

  logDet(): Float64Array {
    const { dtype, rows: n, cols, data } = this.#factors
    const sums = new Float64Array(this.#count)
    for (let j = 0; j < cols; j++) sums[Math.floor(j / n)] += 2 * Math.log(data[widthOf(dtype) * (j * n + (j % n))])
    return sums
  }

  lower(): DenseMatrix<D> {
    return copyOf(this.#factors)
  }
}
