import type { CholeskyFactor, DenseMatrix, DType, ProgressListener, SparseMatrix, Triangle } from '@cholla/core'
import { checkObject, copyNumbers, flopWeight, invalidArgument, notPositiveDefinite } from '@cholla/core/internal'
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

/** Factors a sparse positive definite matrix by the supernodal multifrontal method, and leaves `a` as it is. */
export function sparseCholesky<D extends DType>(
  a: SparseMatrix<D>,
  options: SparseCholeskyOptions = {},
): CholeskyFactor<SparseMatrix<D>> {
  checkObject('options', options)
  const lower = hermitianLower('A', a, options.triangle)
  const execution = executionFor(a.dtype, options)
  const structure = structureFor(lower, execution, options)
  return new SparseCholesky(lower, structure, execution, options)
}

class SparseCholesky<D extends DType> extends FactorBase<D> implements CholeskyFactor<SparseMatrix<D>>, Invertible {
  readonly permutation: Int32Array
  readonly #structure: Structure
  readonly #execution: Execution
  readonly #triangle: Triangle | undefined
  readonly #storage: Storage
  /** A copy of the values of A, which workers read, and from which its norm is taken on demand. */
  readonly #originals: Originals

  constructor(lower: SparseMatrix<D>, structure: Structure, execution: Execution, options: SparseCholeskyOptions) {
    const { dtype } = lower
    const { n, pattern, fronts, assembly } = structure
    super(dtype, n)
    const { layout, entries, units } = planOf(fronts)
    this.permutation = structure.permutation.slice()
    this.#structure = structure
    this.#execution = scaledTo(execution, flopWeight(dtype) * units.cost.reduce((sum, cost) => sum + cost, 0))
    this.#triangle = options.triangle
    this.#storage = { dtype, fronts, layout, data: allocateFor(this.#execution, entries) }
    this.#originals = { assembly, values: allocateFor(this.#execution, pattern.colPtr[n]), hermitian: true }
    this.factorWith(() => this.#factor(lower, options.onProgress))
  }

  refactor(a: SparseMatrix<D>): void {
    this.factorWith(() => {
      const { dtype } = this.#storage
      const lower = hermitianLower('A', a, this.#triangle)
      if (a.dtype !== dtype) throw invalidArgument('A.dtype', `'${dtype}', as the factor's is`, a.dtype)
      checkPattern(this.#structure, lower)
      return this.#factor(lower)
    })
  }

  logDet(): number {
    this.checkUsable()
    return 2 * logDiagonal(this.#storage)
  }

  lower(): SparseMatrix<D> {
    this.checkUsable()
    return extractLower(this.#storage, this.#structure) as SparseMatrix<D>
  }

  applyInverse(x: DenseMatrix): void {
    solveInPlace(executionOn(x, this.#execution), { ...this.#storage, dtype: x.dtype }, this.#structure.order, x)
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    this.applyInverse(x)
  }

  protected matrixNorm(): number {
    const { n, pattern } = this.#structure
    return norm(csc(this.#storage.dtype, { rows: n, cols: n, ...pattern }, this.#originals.values, 'hermitian'), 'one')
  }

  #factor(lower: SparseMatrix, onProgress?: ProgressListener): Outcome {
    const [structure, execution, storage, originals] = [
      this.#structure,
      this.#execution,
      this.#storage,
      this.#originals,
    ]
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
