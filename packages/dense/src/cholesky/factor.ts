import type { DenseMatrix, DType, Operand, ProgressListener, Triangle } from '@cholla/core'
import {
  bytesPerEntry,
  checkChoice,
  checkDense,
  checkOptionKeys,
  checkSquare,
  copyInto,
  type FactorLimit,
  TRIANGLES,
  zeros,
} from '@cholla/core/internal'
import { checkDenseFactorFits, checkIndex, checkReplacement } from '../arguments.ts'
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
import { executionOn, type Invertible, readAs } from '../factor/invertible.ts'
import { checkHermitian, copyAdjoint, readHermitian } from '../matrix/hermitian.ts'
import { checkInRange } from '../matrix/range.ts'
import { workCopy, workLike } from '../matrix/work.ts'
import { checkedInsertion } from '../modify/checks.ts'
import { downdateLower, insertIntoLower, removeFromLower, updateLower } from '../modify/core.ts'
import { DENSE_CHOLESKY_KEYS } from '../options.ts'
import { CholeskyBase } from './base.ts'
import { choleskyFlops, factorLower } from './factor-lower.ts'
import { diagonalOf, scaledToSolve, triangleReader } from './full-storage.ts'
import type { UpdatableCholeskyFactor } from './interface.ts'
import { invertFactored } from './inverse.ts'
import type { ColumnReader } from './residual.ts'
import { factorByLoops, factorInScratch, SMALL_ORDER, smallZerosLike } from './small.ts'
import { estimateFactoredNorm, multiplyByLower, solveFactored, solveWithLower } from './solve.ts'
import { tinyLoopsFor } from './tiny.ts'

/** The options of Cholesky for a dense matrix. */
export interface DenseCholeskyOptions extends ExecutionOptions, FactorLimit {
  /** Reads only this triangle. Without it, both are read and must agree up to rounding, and the lower one is used. */
  triangle?: Triangle
  onProgress?: ProgressListener
}

interface State<D extends DType> {
  readonly triangle: Triangle | undefined
  /** Kernels that the caller has chosen are used at every size. */
  readonly mustUseKernels: boolean
  l: DenseMatrix<D>
  /** Unknown after a change to the factor, until it is asked for. */
  norm: number | undefined
}

export type DenseCholeskySnapshot = Snapshot<'dense-cholesky', State<DType>>

/** Factors a positive definite matrix into memory of its own, and leaves `a` as it is. */
export function denseCholesky<D extends DType>(
  a: DenseMatrix<D>,
  options: DenseCholeskyOptions = {},
): UpdatableCholeskyFactor<D> {
  checkOptionKeys(options, DENSE_CHOLESKY_KEYS, 'Dense Cholesky')
  checkDense('A', a)
  checkSquare('A', a)
  const execution = executionFor(a.dtype, options)
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  checkListener(options.onProgress)
  checkDenseFactorFits(a, options)
  const l = smallZerosLike(a) ?? workLike(scaledTo(execution, choleskyFlops(a.dtype, a.rows)), a)
  const state = { triangle: options.triangle, mustUseKernels: options.kernels !== undefined, l, norm: undefined }
  return new DenseCholesky(state, execution).compute(a, options.onProgress)
}

export function restoreDenseCholesky(
  { state, stats }: DenseCholeskySnapshot,
  execution: Execution,
): UpdatableCholeskyFactor<DType> {
  return new DenseCholesky(state, execution).resume(stats)
}

class DenseCholesky<D extends DType>
  extends CholeskyBase<D, DenseMatrix<D>>
  implements UpdatableCholeskyFactor<D>, Invertible
{
  readonly #requested: Execution
  readonly #state: State<D>

  constructor(state: State<D>, execution: Execution) {
    super(state.l.dtype, state.l.rows)
    this.#requested = execution
    this.#state = state
  }

  compute(a: DenseMatrix<D>, onProgress: ProgressListener | undefined): this {
    this.factorWith(() => this.#factor(a, reportTo(onProgress)))
    return this
  }

  snapshot(): DenseCholeskySnapshot {
    return { kind: 'dense-cholesky', state: this.#state, stats: this.stats }
  }

  refactor(a: DenseMatrix<D>, options?: never): void {
    this.refactorWith(options, () => {
      checkReplacement(a, this.#l)
      return this.#factor(a)
    })
  }

  lower(): DenseMatrix<D> {
    this.checkUsable()
    const copy = zeros(this.#l.dtype, this.#l.rows, this.#l.rows)
    copyInto(this.#l, copy, 'lower')
    return copy
  }

  inverse(): DenseMatrix<D> {
    this.checkUsable()
    const execution = this.#execution
    const work = workCopy(execution, this.#l, 'lower')
    invertFactored(execution, work, 'lower')
    const inverse = execution.threads === 1 ? work : zeros(work.dtype, work.rows, work.rows)
    if (inverse !== work) copyInto(work, inverse, 'lower')
    copyAdjoint(inverse, 'lower', inverse)
    checkInRange('inverse', inverse)
    return inverse
  }

  update(x: Operand): void {
    const columns = this.checkedCopy('X', x)
    updateLower(this.#execution, this.#l, columns)
    this.#adopt(this.#l)
  }

  downdate(x: Operand): void {
    const columns = this.checkedCopy('X', x)
    downdateLower(this.#execution, this.#l, columns)
    this.#adopt(this.#l)
  }

  insert(index: number, column: Operand): void {
    this.checkUsable()
    const entries = checkedInsertion(this.#l, index, column)
    this.#adopt(insertIntoLower(this.#executionAt(this.#l.rows + 1), this.#l, index, entries))
  }

  remove(index: number): void {
    this.checkUsable()
    checkIndex(index, this.#l.rows)
    this.#adopt(removeFromLower(this.#executionAt(this.#l.rows - 1), this.#l, index))
  }

  applyInverse(x: DenseMatrix): void {
    const l = readAs(x.dtype, this.#l)
    this.#apply(x, (execution, work) => solveFactored(execution, l, 'lower', work))
  }

  protected override solveInPlace(x: DenseMatrix<D>): void {
    this.applyInverse(x)
  }

  protected solveLowerInPlace(x: DenseMatrix<D>, adjoint: boolean): void {
    this.#apply(x, (execution, work) => solveWithLower(execution, this.#l, 'lower', work, adjoint))
  }

  protected multiplyLowerInPlace(x: DenseMatrix<D>, adjoint: boolean): void {
    this.#apply(x, (execution, work) => multiplyByLower(execution, this.#l, 'lower', work, adjoint))
  }

  protected diagonalEntry(j: number): number {
    return diagonalOf(this.#l, j)
  }

  protected columnReader(a: DenseMatrix<D>): ColumnReader {
    checkReplacement(a, this.#l)
    checkHermitian(a, this.#state.triangle)
    return triangleReader(a, this.#state.triangle ?? 'lower')
  }

  protected matrixNorm(): number {
    this.#state.norm ??= estimateFactoredNorm(this.#execution, this.#l, 'lower')
    return this.#state.norm
  }

  get #l(): DenseMatrix<D> {
    return this.#state.l
  }

  get #execution(): Execution {
    return this.#executionAt(this.#l.rows)
  }

  #executionAt(order: number): Execution {
    return scaledTo(this.#requested, choleskyFlops(this.#requested.kernels.dtype, order))
  }

  /** Runs an operation on X, in shared memory if threads would gain from that. */
  #apply(x: DenseMatrix, operation: (execution: Execution, work: DenseMatrix) => void): void {
    const execution = scaledToSolve(executionOn(x, this.#execution), x)
    const work = execution.threads === 1 ? x : workCopy(execution, x)
    operation(execution, work)
    if (work !== x) copyInto(work, x)
  }

  #factor(a: DenseMatrix<D>, report?: Report): Outcome {
    report?.(0)
    let threads = 1
    if (a.rows <= SMALL_ORDER) {
      const loops = this.#state.mustUseKernels ? undefined : tinyLoopsFor(a)
      this.#state.norm = loops
        ? factorByLoops(loops, a, this.#state.triangle, this.#l)
        : factorInScratch(this.#requested.kernels, a, this.#state.triangle, this.#l)
      report?.(1)
    } else {
      this.#state.norm = readHermitian(a, this.#state.triangle, this.#l)
      threads = factorLower(this.#execution, this.#l, report)
    }
    const { nnzL, flops, bytes } = sizesOf(this.#l)
    return { nnzL, flops, bytes, kernels: this.#requested.kernels.name, threads }
  }

  /** Takes a changed factor, of any order, as its own. */
  #adopt(l: DenseMatrix): void {
    this.#state.l = l as DenseMatrix<D>
    this.#state.norm = undefined
    this.changedTo(l.rows, sizesOf(l))
  }
}

export function sizesOf({ dtype, rows: n }: DenseMatrix): Pick<Outcome, 'nnzL' | 'flops' | 'bytes'> {
  return { nnzL: (n * (n + 1)) / 2, flops: choleskyFlops(dtype, n), bytes: bytesPerEntry(dtype) * n * n }
}
