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
  scaledTo,
} from '@cholla/dense/internal'
import { norm } from '@cholla/sparse'
import { csc } from '@cholla/sparse/internal'
import { checkPattern, indexBytes, planOf, type Structure } from '@cholla/symbolic/internal'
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
import { LdlWorkspace } from './workspace.ts'

/** `stats.nnzL` counts the entries that are stored, with the zeros of supernodes, since pivoting moves the true ones. */
export interface SparseLdlFactor<D extends DType = DType> extends LdlFactor<SparseMatrix<D>> {
  /** The 2 × 2 pivots, and how often a column was delayed from a front to its parent. */
  readonly pivoting: { readonly twoByTwo: number; readonly delayed: number }
  /** The diagonal matrix that `staticPivoting` or `signs` added to A, besides `regularization`. Otherwise it is empty. */
  perturbations(): SparseMatrix<D>
}

/**
 * Factors a sparse symmetric, Hermitian or complex symmetric matrix, definite or not, with threshold pivoting, and leaves
 * `a` as it is. A singular matrix factors too, and solves the systems that have a solution.
 */
export function sparseLdl<D extends DType>(a: SparseMatrix<D>, options: SparseLdlOptions = {}): SparseLdlFactor<D> {
  checkObject('options', options)
  const lower = lowerTriangle(a, options)
  const execution = executionFor(a.dtype, options)
  const settings = settingsOf(a.dtype, a.rows, options)
  return new SparseLdl(lower, structureFor(lower, execution, options), execution, settings, options)
}

class SparseLdl<D extends DType> extends FactorBase<D> implements SparseLdlFactor<D>, Invertible {
  readonly permutation: Int32Array
  readonly #structure: Structure
  readonly #execution: Execution
  readonly #settings: Settings
  readonly #reading: Pick<SparseLdlOptions, 'triangle' | 'symmetry'>
  readonly #workspace: LdlWorkspace
  readonly #scaledValues: SparseMatrix['values']
  /** A copy of the lower triangle of A. */
  #a: SparseMatrix<D>
  #scale!: Float64Array
  #pivoted!: Pivoted

  constructor(
    lower: SparseMatrix<D>,
    structure: Structure,
    execution: Execution,
    settings: Settings,
    options: SparseLdlOptions,
  ) {
    const { dtype } = lower
    const { n, pattern, fronts } = structure
    super(dtype, n)
    const cost = planOf(fronts, panelSize).units.cost.reduce((sum, part) => sum + part, 0)
    this.permutation = new Int32Array(n)
    this.#structure = structure
    this.#execution = scaledTo(execution, flopWeight(dtype) * cost)
    this.#settings = settings
    this.#reading = { triangle: options.triangle, symmetry: options.symmetry }
    this.#workspace = new LdlWorkspace(this.#execution, structure, settings.perturbation === 0)
    this.#scaledValues = allocateFor(this.#execution, pattern.colPtr[n])
    this.#a = csc(dtype, { rows: n, cols: n, ...pattern }, allocate(dtype, pattern.colPtr[n]), lower.symmetry)
    this.factorWith(() => this.#factor(lower, options.onProgress))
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
      const lower = lowerTriangle(a, this.#reading)
      if (a.dtype !== this.#a.dtype) throw invalidArgument('A.dtype', `'${this.#a.dtype}', as the factor's is`, a.dtype)
      checkPattern(this.#structure, lower)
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

  get #isHermitian(): boolean {
    return !isComplex(this.#a.dtype) || this.#a.symmetry === 'hermitian'
  }

  #blocks(): PivotBlock[] {
    this.checkUsable()
    return pivotBlocks(this.#pivoted, this.#scale, this.#isHermitian)
  }

  #factor(lower: SparseMatrix<D>, onProgress?: ProgressListener): Outcome {
    const [structure, workspace, values] = [this.#structure, this.#workspace, this.#scaledValues]
    onProgress?.({ phase: 'factor', fraction: 0 })
    this.#a.values.set(lower.values)
    this.#a = { ...this.#a, symmetry: lower.symmetry }
    const hermitian = this.#isHermitian
    this.#scale = scalingFor(lower, this.#settings.scaling)
    const largest = scaleInto(lower, this.#scale, values)
    if (largest === Infinity) throw overflowed()
    const report = onProgress && ((fraction: number) => onProgress({ phase: 'factor', fraction }))
    const attempt = (settings: Settings, listener?: (fraction: number) => void): number => {
      const strategy = strategyOf(settings, hermitian, largest, this.#scale, structure.order)
      const threads = workspace.factor({ assembly: structure.assembly, values, hermitian }, strategy, listener)
      this.#pivoted = collect(structure, workspace.storage, workspace.records, hermitian)
      return threads
    }
    const threads = attempt(this.#settings, report)
    const careful = carefulSettings(this.#execution, this.#settings, this.#pivoted, largest)
    if (careful) attempt(careful)
    this.permutation.set(this.#pivoted.order)
    return {
      nnzL: this.#pivoted.entries,
      flops: this.#pivoted.flops * flopWeight(lower.dtype),
      bytes: workspace.bytesUsed() + 2 * values.byteLength + indexBytes(structure),
      kernels: this.#execution.kernels.name,
      threads,
    }
  }
}
