import type { DenseMatrix, DType, ProgressListener, SparseMatrix } from '@cholla/core'
import { allocate, checkObject, copyOf, flopWeight, invalidArgument, isComplex, widthOf } from '@cholla/core/internal'
import type { LdlFactor, SignedDeterminant } from '@cholla/dense'
import {
  allocateFor,
  determinantOf,
  type Execution,
  executionFor,
  executionOn,
  FactorBase,
  type Invertible,
  logDetOf,
  type Outcome,
  type PivotBlock,
  reciprocalCondition,
  type Snapshot,
  scaledTo,
} from '@cholla/dense/internal'
import { norm } from '@cholla/sparse'
import { csc } from '@cholla/sparse/internal'
import { checkPattern, planOf, type Structure } from '@cholla/symbolic/internal'
import { conjugate } from '../solve/diagonal.ts'
import { solveInPlace } from '../solve/solve.ts'
import { structureFor } from '../structure.ts'
import { collect, type Pivoted } from './collect.ts'
import { checkConsistent } from './consistency.ts'
import { overflowed } from './eliminate.ts'
import { blockDiagonal, perturbations, pivotBlocks, unitLower } from './extract.ts'
import { panelSize } from './front.ts'
import { carefulSettings } from './hidden-rank.ts'
import { lowerTriangle, type Settings, type SparseLdlOptions, settingsOf, strategyOf } from './options.ts'
import { scaleInto, scaleRows, scalingFor } from './scale.ts'
import { bytesUsed, factorIn, newWorkspace, type Workspace } from './workspace.ts'

/** `stats.nnzL` counts the entries that are stored, with the zeros of supernodes, since pivoting moves the true ones. */
export interface SparseLdlFactor<D extends DType = DType> extends LdlFactor<SparseMatrix<D>> {
  /** The 2 × 2 pivots, and how often a column was delayed from a front to its parent. */
  readonly pivoting: { readonly twoByTwo: number; readonly delayed: number }
  /** The diagonal matrix that `staticPivoting` or `signs` added to A, besides `regularization`. Otherwise it is empty. */
  perturbations(): SparseMatrix<D>
}

interface State<D extends DType> {
  readonly permutation: Int32Array
  readonly settings: Settings
  readonly reading: Pick<SparseLdlOptions, 'triangle' | 'symmetry'>
  readonly workspace: Workspace
  readonly scaledValues: SparseMatrix['values']
  /** The operations of a factorization without delays, with the zeros of supernodes. */
  readonly cost: number
  /** A copy of the lower triangle of A. */
  a: SparseMatrix<D>
  /** Absent until the first factorization. */
  result?: Result
}

interface Result {
  readonly scale: Float64Array
  readonly pivoted: Pivoted
}

export type SparseLdlSnapshot = Snapshot<'sparse-ldl', State<DType>>

/**
 * Factors a sparse symmetric, Hermitian or complex symmetric matrix, definite or not, with threshold pivoting, and leaves
 * `a` as it is. A singular matrix factors too, and solves the systems that have a solution.
 */
export function sparseLdl<D extends DType>(a: SparseMatrix<D>, options: SparseLdlOptions = {}): SparseLdlFactor<D> {
  checkObject('options', options)
  const lower = lowerTriangle(a, options)
  const execution = executionFor(a.dtype, options)
  const settings = settingsOf(a.dtype, a.rows, options)
  const state = newState(lower, structureFor(lower, execution, options), execution, settings, options)
  return new SparseLdl(state, execution).compute(lower, options.onProgress)
}

export function restoreSparseLdl({ state, stats }: SparseLdlSnapshot, execution: Execution): SparseLdlFactor {
  return new SparseLdl(state, execution).resume(stats)
}

function newState<D extends DType>(
  { dtype, symmetry }: SparseMatrix<D>,
  structure: Structure,
  available: Execution,
  settings: Settings,
  options: SparseLdlOptions,
): State<D> {
  const { n, pattern, fronts } = structure
  const cost = flopWeight(dtype) * planOf(fronts, panelSize).units.cost.reduce((sum, part) => sum + part, 0)
  const execution = scaledTo(available, cost)
  const limit = { maxFactorBytes: options.maxFactorBytes }
  return {
    workspace: newWorkspace(execution, structure, settings.perturbation === 0, limit),
    permutation: new Int32Array(n),
    settings,
    reading: { triangle: options.triangle, symmetry: options.symmetry },
    scaledValues: allocateFor(execution, pattern.colPtr[n]),
    cost,
    a: csc(dtype, { rows: n, cols: n, ...pattern }, allocate(dtype, pattern.colPtr[n]), symmetry),
  }
}

class SparseLdl<D extends DType> extends FactorBase<D> implements SparseLdlFactor<D>, Invertible {
  readonly permutation: Int32Array
  readonly #execution: Execution
  readonly #state: State<D>

  constructor(state: State<D>, execution: Execution) {
    super(state.a.dtype, state.a.rows)
    this.permutation = state.permutation
    this.#execution = scaledTo(execution, state.cost)
    this.#state = state
  }

  compute(lower: SparseMatrix<D>, onProgress: ProgressListener | undefined): this {
    this.factorWith(() => this.#factor(lower, onProgress))
    return this
  }

  snapshot(): SparseLdlSnapshot {
    return { kind: 'sparse-ldl', state: this.#state, stats: this.stats }
  }

  get inertia(): SparseLdlFactor<D>['inertia'] {
    this.checkUsable()
    const { positive, negative, zero } = this.#pivoted.counts
    return (this.#isHermitian ? { positive, negative, zero } : undefined) as SparseLdlFactor<D>['inertia']
  }

  get rank(): number {
    this.checkUsable()
    return this.#a.rows - this.#pivoted.counts.zero
  }

  get pivoting(): SparseLdlFactor<D>['pivoting'] {
    this.checkUsable()
    return { twoByTwo: this.#pivoted.counts.pairs, delayed: this.#pivoted.delayed }
  }

  refactor(a: SparseMatrix<D>): void {
    this.factorWith(() => {
      const lower = lowerTriangle(a, this.#state.reading)
      if (a.dtype !== this.#a.dtype) throw invalidArgument('A.dtype', `'${this.#a.dtype}', as the factor's is`, a.dtype)
      checkPattern(this.#state.workspace.structure, lower)
      return this.#factor(lower)
    })
  }

  logDet(): number {
    return logDetOf(this.#blocks())
  }

  determinant(): SignedDeterminant<D> {
    const { mantissa, exponent } = determinantOf(this.#blocks())
    return { mantissa: this.#isHermitian ? mantissa.re : mantissa, exponent } as SignedDeterminant<D>
  }

  override rcond(): number {
    if (this.rank < this.#a.rows) return 0
    // When A = Aᵀ, the conjugate of A⁻¹ x has the same norm as A⁻¹ x, and that map is its own adjoint.
    return reciprocalCondition(this.#a.dtype, this.#a.rows, this.matrixNorm(), (x) => {
      this.solveInPlace(x)
      if (!this.#isHermitian) conjugate(x)
    })
  }

  lower(): SparseMatrix<D> {
    this.checkUsable()
    return unitLower(this.#pivoted, this.#scale) as SparseMatrix<D>
  }

  blockDiagonal(): SparseMatrix<D> {
    return blockDiagonal(this.#a.dtype, this.#blocks()) as SparseMatrix<D>
  }

  perturbations(): SparseMatrix<D> {
    this.checkUsable()
    return perturbations(this.#pivoted, this.#scale) as SparseMatrix<D>
  }

  applyInverse(x: DenseMatrix): void {
    const { panels, order } = this.#pivoted
    scaleRows(x.data, this.#scale, widthOf(x.dtype))
    solveInPlace(executionOn(x, this.#execution), { ...panels, dtype: x.dtype }, order, x)
    scaleRows(x.data, this.#scale, widthOf(x.dtype))
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    const b = this.rank < x.rows ? copyOf(x) : undefined
    this.applyInverse(x)
    if (b) checkConsistent(this.#a, this.rank, x, b)
  }

  protected matrixNorm(): number {
    return norm(this.#a, 'one')
  }

  get #a(): SparseMatrix<D> {
    return this.#state.a
  }

  get #pivoted(): Pivoted {
    return (this.#state.result as Result).pivoted
  }

  get #scale(): Float64Array {
    return (this.#state.result as Result).scale
  }

  get #isHermitian(): boolean {
    return !isComplex(this.#a.dtype) || this.#a.symmetry === 'hermitian'
  }

  #blocks(): PivotBlock[] {
    this.checkUsable()
    return pivotBlocks(this.#pivoted, this.#scale, this.#isHermitian)
  }

  #factor(lower: SparseMatrix<D>, onProgress?: ProgressListener): Outcome {
    const { settings, workspace, scaledValues: values } = this.#state
    const { structure } = workspace
    onProgress?.({ phase: 'factor', fraction: 0 })
    this.#a.values.set(lower.values)
    this.#state.a = { ...this.#a, symmetry: lower.symmetry }
    const hermitian = this.#isHermitian
    const scale = scalingFor(lower, settings.scaling)
    const largest = scaleInto(lower, scale, values)
    if (largest === Infinity) throw overflowed()
    const originals = { assembly: structure.assembly, values, hermitian }
    const report = onProgress && ((fraction: number) => onProgress({ phase: 'factor', fraction }))
    const attempt = (chosen: Settings, listener?: (fraction: number) => void): number => {
      const strategy = strategyOf(chosen, hermitian, largest, scale, structure.order)
      const threads = factorIn(workspace, this.#execution, originals, strategy, listener)
      this.#state.result = { scale, pivoted: collect(structure, workspace.storage, workspace.records, hermitian) }
      return threads
    }
    const threads = attempt(settings, report)
    const careful = carefulSettings(this.#execution, settings, this.#pivoted, largest)
    if (careful) attempt(careful)
    this.permutation.set(this.#pivoted.order)
    return {
      nnzL: this.#pivoted.entries,
      flops: this.#pivoted.flops * flopWeight(lower.dtype),
      bytes: bytesUsed(workspace),
      kernels: this.#execution.kernels.name,
      threads,
    }
  }
}
