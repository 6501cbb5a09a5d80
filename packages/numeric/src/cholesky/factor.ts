import type { CholeskyFactor, DenseMatrix, DType, ProgressListener, SparseMatrix, Triangle } from '@cholla/core'
import {
  bytesPerEntry,
  checkFactorFits,
  checkObject,
  copyNumbers,
  flopWeight,
  invalidArgument,
  notPositiveDefinite,
} from '@cholla/core/internal'
import {
  allocateFor,
  type Execution,
  execute,
  executionFor,
  executionOn,
  FactorBase,
  firstFailure,
  type Invertible,
  newFailureCell,
  type Outcome,
  type Snapshot,
  scaledTo,
} from '@cholla/dense/internal'
import { norm } from '@cholla/sparse'
import { csc, hermitianLower } from '@cholla/sparse/internal'
import { checkPattern, indexBytes, planOf, type Structure } from '@cholla/symbolic/internal'
import type { Originals } from '../front/assemble.ts'
import { PROGRAM } from '../program.ts'
import { solveInPlace } from '../solve/solve.ts'
import type { Storage } from '../storage.ts'
import { type SparseFactorOptions, structureFor } from '../structure.ts'
import { extractLower, logDiagonal } from './extract.ts'
import { scheduleOf } from './tasks.ts'

export type SparseCholeskyOptions = SparseFactorOptions

interface State {
  readonly structure: Structure
  readonly permutation: Int32Array
  readonly triangle: Triangle | undefined
  readonly storage: Storage
  /** A copy of the values of A, which workers read, and from which its norm is taken on demand. */
  readonly originals: Originals
  /** The operations of a factorization, with the zeros of supernodes. */
  readonly cost: number
}

export type SparseCholeskySnapshot = Snapshot<'sparse-cholesky', State>

/** Factors a sparse positive definite matrix by the supernodal multifrontal method, and leaves `a` as it is. */
export function sparseCholesky<D extends DType>(
  a: SparseMatrix<D>,
  options: SparseCholeskyOptions = {},
): CholeskyFactor<SparseMatrix<D>> {
  checkObject('options', options)
  const lower = hermitianLower('A', a, options.triangle)
  const execution = executionFor(a.dtype, options)
  const structure = structureFor(lower, execution, options)
  return new SparseCholesky<D>(newState(structure, execution, options), execution).compute(lower, options.onProgress)
}

export function restoreSparseCholesky(
  { state, stats }: SparseCholeskySnapshot,
  execution: Execution,
): CholeskyFactor<SparseMatrix> {
  return new SparseCholesky(state, execution).resume(stats)
}

function newState(structure: Structure, available: Execution, options: SparseCholeskyOptions): State {
  const { dtype } = available.kernels
  const { n, pattern, fronts, assembly } = structure
  const { layout, entries, units } = planOf(fronts)
  checkFactorFits(bytesPerEntry(dtype) * (entries + pattern.colPtr[n]) + indexBytes(structure), options)
  const cost = flopWeight(dtype) * units.cost.reduce((sum, part) => sum + part, 0)
  const execution = scaledTo(available, cost)
  return {
    structure,
    permutation: structure.permutation.slice(),
    triangle: options.triangle,
    storage: { dtype, fronts, layout, data: allocateFor(execution, entries) },
    originals: { assembly, values: allocateFor(execution, pattern.colPtr[n]), hermitian: true },
    cost,
  }
}

class SparseCholesky<D extends DType> extends FactorBase<D> implements CholeskyFactor<SparseMatrix<D>>, Invertible {
  readonly permutation: Int32Array
  readonly #execution: Execution
  readonly #state: State

  constructor(state: State, execution: Execution) {
    super(state.storage.dtype as D, state.structure.n)
    this.permutation = state.permutation
    this.#execution = scaledTo(execution, state.cost)
    this.#state = state
  }

  compute(lower: SparseMatrix<D>, onProgress: ProgressListener | undefined): this {
    this.factorWith(() => this.#factor(lower, onProgress))
    return this
  }

  snapshot(): SparseCholeskySnapshot {
    return { kind: 'sparse-cholesky', state: this.#state, stats: this.stats }
  }

  refactor(a: SparseMatrix<D>): void {
    this.factorWith(() => {
      const { dtype } = this.#state.storage
      const lower = hermitianLower('A', a, this.#state.triangle)
      if (a.dtype !== dtype) throw invalidArgument('A.dtype', `'${dtype}', as the factor's is`, a.dtype)
      checkPattern(this.#state.structure, lower)
      return this.#factor(lower)
    })
  }

  logDet(): number {
    this.checkUsable()
    return 2 * logDiagonal(this.#state.storage)
  }

  lower(): SparseMatrix<D> {
    this.checkUsable()
    return extractLower(this.#state.storage, this.#state.structure) as SparseMatrix<D>
  }

  applyInverse(x: DenseMatrix): void {
    const { structure, storage } = this.#state
    solveInPlace(executionOn(x, this.#execution), { ...storage, dtype: x.dtype }, structure.order, x)
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    this.applyInverse(x)
  }

  protected matrixNorm(): number {
    const { structure, storage, originals } = this.#state
    const { n, pattern } = structure
    return norm(csc(storage.dtype, { rows: n, cols: n, ...pattern }, originals.values, 'hermitian'), 'one')
  }

  #factor(lower: SparseMatrix, onProgress?: ProgressListener): Outcome {
    const { structure, storage, originals } = this.#state
    const execution = this.#execution
    onProgress?.({ phase: 'factor', fraction: 0 })
    copyNumbers(lower.values, 0, originals.values, 0, originals.values.length)
    const { graph, table } = scheduleOf(structure.fronts)
    const failure = newFailureCell(execution.threads)
    const report = onProgress && ((fraction: number) => onProgress({ phase: 'factor', fraction }))
    const threads = execute(execution, PROGRAM, graph, { kind: 'factor', storage, originals, table, failure }, report)
    if (firstFailure(failure) >= 0) throw notPositiveDefinite(structure.order[firstFailure(failure)])
    return {
      nnzL: structure.nnzL,
      flops: structure.flops * flopWeight(storage.dtype),
      bytes: storage.data.byteLength + originals.values.byteLength + indexBytes(structure),
      kernels: execution.kernels.name,
      threads,
    }
  }
}
