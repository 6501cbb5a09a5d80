import {
  ChollaError,
  type DenseMatrix,
  type Determinant,
  type DType,
  type Operand,
  type ProgressListener,
  type ResultFor,
  type SparseMatrix,
} from '@cholla/core'
import { checkFactorDType, checkOptionKeys, copyOf, flopWeight, isComplex, resultFor } from '@cholla/core/internal'
import type { GeneralFactorStats } from '@cholla/dense'
import {
  determinantOf,
  type Execution,
  executionFor,
  executionOn,
  type Invertible,
  logDetOf,
  type Outcome,
  type PivotBlock,
  reciprocalCondition,
  type Snapshot,
  scaledTo,
} from '@cholla/dense/internal'
import { norm } from '@cholla/sparse'
import { checkPattern, withWholeDiagonal } from '@cholla/symbolic/internal'
import { memoryOptionsOf } from '../disk/budget.ts'
import type { DiskFile } from '../disk/file.ts'
import { SPARSE_LDL_KEYS } from '../options.ts'
import { SparseFactor } from '../parts/base.ts'
import { checkedShift, nextShift, type ShiftOptions, shifted } from '../shift.ts'
import { conjugate, scaleRows } from '../solve/rows.ts'
import { solveInPlace } from '../solve/solve.ts'
import type { Factors } from '../storage/numbering.ts'
import { structureFor } from '../structure.ts'
import { collect, type Pivoted, trueEntries } from './collect.ts'
import { checkConsistent } from './consistency.ts'
import { overflowed } from './eliminate.ts'
import { applyDiagonal, blockDiagonal, perturbations, pivotBlocks, unitLower } from './extract.ts'
import { carefulSettings, isRegular, unscaledSettings } from './hidden-rank.ts'
import type { SparseLdlFactor } from './interface.ts'
import { ldlLower, type Settings, type SparseLdlOptions, settingsOf } from './options.ts'
import { scaleInto, scalingFor } from './scale.ts'
import { newState, type Result, type State } from './state.ts'
import { strategyOf } from './strategy.ts'
import { bytesUsed, factorIn } from './workspace.ts'

export type SparseLdlSnapshot = Snapshot<'sparse-ldl', State, GeneralFactorStats>

/**
 * Factors a sparse symmetric, Hermitian or complex symmetric matrix, definite or not, with threshold pivoting, and leaves
 * `a` as it is. A singular matrix factors too, and solves the systems that have a solution.
 */
export function sparseLdl<D extends DType>(a: SparseMatrix<D>, options: SparseLdlOptions = {}): SparseLdlFactor<D> {
  checkOptionKeys(options, SPARSE_LDL_KEYS, 'ldl of a sparse matrix')
  const reading = { triangle: options.triangle, symmetry: options.symmetry, shift: checkedShift(options) }
  const lower = shifted(ldlLower(a, reading), reading.shift)
  const execution = executionFor(a.dtype, options)
  const choices = { settings: settingsOf(a.dtype, a.rows, options), memory: memoryOptionsOf(options), reading }
  const state = newState(lower, structureFor(lower, execution, options), execution, choices)
  return new SparseLdl(state, execution).compute(lower, options.onProgress)
}

export function restoreSparseLdl({ state, stats }: SparseLdlSnapshot, execution: Execution): SparseLdlFactor {
  return new SparseLdl(state, execution).resume(stats)
}

class SparseLdl<D extends DType> extends SparseFactor<D, GeneralFactorStats> implements SparseLdlFactor<D>, Invertible {
  readonly permutation: Int32Array
  protected readonly execution: Execution
  #state: State<D>

  constructor(state: State<D>, execution: Execution) {
    super(state.a.dtype, state.a.rows)
    this.permutation = state.result?.pivoted.order.slice() ?? new Int32Array(state.a.rows)
    this.execution = scaledTo(execution, state.cost)
    this.#state = state
  }

  compute(lower: SparseMatrix<D>, onProgress: ProgressListener | undefined): this {
    return this.closingOnFailure(() => this.factorWith(() => this.#factor(lower, onProgress)))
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

  refactor(a: SparseMatrix<D>, options: ShiftOptions = {}): void {
    this.factorWith(() => {
      const { reading, workspace } = this.#state
      const shift = nextShift(options, reading.shift)
      const lower = shifted(ldlLower(a, reading), shift)
      checkFactorDType('A', a, this.#a.dtype)
      const structure = shift === undefined ? workspace.structure : withWholeDiagonal(workspace.structure)
      checkPattern(structure, lower)
      if (structure !== workspace.structure) {
        this.#state = newState(lower, structure, this.execution, this.#state)
        this.#state.workspace.file = workspace.file
      }
      // The pattern has its whole diagonal from now on, even if this shift fails.
      if (shift !== undefined) reading.shift ??= 0
      const outcome = this.#factor(lower)
      reading.shift = shift
      return outcome
    })
  }

  multiplyDiagonal<B extends Operand>(x: B): ResultFor<B, D> {
    return resultFor(x, applyDiagonal(this.checkedCopy('x', x), this.#pivoted, this.#scale, false))
  }

  solveDiagonal<B extends Operand>(b: B): ResultFor<B, D> {
    this.checkInvertible()
    return resultFor(b, applyDiagonal(this.checkedCopy('b', b), this.#pivoted, this.#scale, true))
  }

  logDet(): number {
    return logDetOf(this.#blocks())
  }

  determinant(): Determinant<D> {
    const { mantissa, exponent } = determinantOf(this.#blocks())
    return { mantissa: this.#isHermitian ? mantissa.re : mantissa, exponent } as Determinant<D>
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
    scaleRows(x, this.#scale)
    solveInPlace(executionOn(x, this.execution), { ...panels, dtype: x.dtype }, order, x)
    scaleRows(x, this.#scale)
  }

  protected get factors(): Factors {
    const { panels, order } = this.#pivoted
    return { panels, order, permutation: order, scale: this.#scale }
  }

  protected get file(): DiskFile | undefined {
    return this.#state.workspace.file
  }

  protected override checkInvertible(): void {
    if (this.rank === this.order) return
    const message = `The matrix is singular, with rank ${this.rank} and order ${this.order}. Only solve takes such a factor`
    throw new ChollaError('SINGULAR', message)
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

  #factor(lower: SparseMatrix<D>, onProgress?: ProgressListener): Outcome<GeneralFactorStats> {
    const { settings, workspace } = this.#state
    onProgress?.({ phase: 'factor', fraction: 0 })
    this.#a.values.set(lower.values)
    this.#state.a = { ...this.#a, symmetry: lower.symmetry }
    const report = onProgress && ((fraction: number) => onProgress({ phase: 'factor', fraction }))
    const scale = scalingFor(lower, settings.scaling)
    const { threads, largest } = this.#attempt(settings, scale, report)
    const careful = carefulSettings(this.execution, settings, this.#pivoted, largest)
    const unscaled = unscaledSettings(settings, this.#pivoted, largest, scale)
    const isBetterUnscaled = unscaled && isRegular(this.#attempt(unscaled, scalingFor(lower, 'none')))
    if (!isBetterUnscaled && (careful || unscaled)) this.#attempt(careful ?? settings, scale)
    this.permutation.set(this.#pivoted.order)
    return {
      nnz: this.#pivoted.entries,
      nnzL: trueEntries(workspace.structure, this.#pivoted.entries),
      flops: this.#pivoted.flops * flopWeight(lower.dtype),
      ...bytesUsed(workspace),
      kernels: this.execution.kernels.name,
      threads,
    }
  }

  /** Factors S A S, whose largest entry it gives too. */
  #attempt(
    settings: Settings,
    scale: Float64Array,
    report?: (fraction: number) => void,
  ): { threads: number; largest: number; pivoted: Pivoted } {
    const { workspace, scaledValues: values } = this.#state
    const { structure } = workspace
    const hermitian = this.#isHermitian
    const largest = scaleInto(this.#a, scale, values)
    if (largest === Infinity) throw overflowed()
    const strategy = strategyOf(settings, hermitian, largest, scale, structure.order)
    const threads = factorIn(
      workspace,
      this.execution,
      { assembly: structure.assembly, values, hermitian },
      strategy,
      report,
    )
    const pivoted = collect(structure, workspace.storage, workspace.records, hermitian)
    this.#state.result = { scale, pivoted }
    return { threads, largest, pivoted }
  }
}
