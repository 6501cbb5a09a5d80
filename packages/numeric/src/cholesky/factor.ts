import {
  ChollaError,
  type DenseMatrix,
  type Determinant,
  type DType,
  type Operand,
  type ProgressListener,
  type SparseMatrix,
} from '@cholla/core'
import {
  checkFactorDType,
  checkOptionKeys,
  copyNumbers,
  notPositiveDefinite,
  view,
  widthOf,
} from '@cholla/core/internal'
import type { SampleOptions } from '@cholla/dense'
import {
  checkInRange,
  choleskyDeterminant,
  type Execution,
  execute,
  executionFor,
  executionOn,
  firstFailure,
  type Invertible,
  newFailureCell,
  type Outcome,
  permuteRows,
  type Snapshot,
  scaledTo,
  whiteNoise,
} from '@cholla/dense/internal'
import { estimateOneNorm } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { csc, haveSamePattern, hermitianLower } from '@cholla/sparse/internal'
import { checkPattern, grownFor, planOf, restructured } from '@cholla/symbolic/internal'
import { limitInCore, memoryOptionsOf } from '../disk/budget.ts'
import type { DiskFile } from '../disk/file.ts'
import { withWorkArray } from '../disk/store.ts'
import { type SelectedInverse, selectedInverse } from '../inverse/selected.ts'
import { columnsOfChange } from '../modify/columns.ts'
import { modify } from '../modify/sweep.ts'
import { transfer } from '../modify/transfer.ts'
import { SPARSE_CHOLESKY_KEYS } from '../options.ts'
import { SparseFactor } from '../parts/base.ts'
import { checkedShift, nextShift, type ShiftOptions, shifted } from '../shift.ts'
import { solveInPlace } from '../solve/solve.ts'
import { diagonalOf, extractLower } from '../storage/extract.ts'
import { type Factors, numberingOf } from '../storage/numbering.ts'
import { type SparseFactorOptions, structureFor } from '../structure.ts'
import { PROGRAM } from '../tasks/program.ts'
import type { SparseCholeskyFactor } from './interface.ts'
import { checkedSkipTolerance, type SkipOptions, skippingFor } from './skip.ts'
import { newState, type State, sizesOf, withRoomForShift } from './state.ts'
import { scheduleOf } from './tasks.ts'

/** The options of Cholesky for a sparse matrix. */
export type SparseCholeskyOptions = SparseFactorOptions & SkipOptions

export type SparseCholeskySnapshot = Snapshot<'sparse-cholesky', State>

/** Factors a sparse positive definite matrix by the supernodal multifrontal method, and leaves `a` as it is. */
export function sparseCholesky<D extends DType>(
  a: SparseMatrix<D>,
  options: SparseCholeskyOptions = {},
): SparseCholeskyFactor<D> {
  checkOptionKeys(options, SPARSE_CHOLESKY_KEYS, 'cholesky of a sparse matrix')
  const settings = {
    triangle: options.triangle,
    memory: memoryOptionsOf(options),
    shift: checkedShift(options),
    skipTolerance: checkedSkipTolerance(options),
    isModified: false,
  }
  const lower = shifted(hermitianLower('A', a, options.triangle), settings.shift)
  const execution = executionFor(a.dtype, options)
  const state = newState(structureFor(lower, execution, options), execution, settings)
  return new SparseCholesky<D>(state, execution).compute(lower, options.onProgress)
}

export function restoreSparseCholesky(
  { state, stats }: SparseCholeskySnapshot,
  execution: Execution,
): SparseCholeskyFactor {
  return new SparseCholesky(state, execution).resume(stats)
}

class SparseCholesky<D extends DType> extends SparseFactor<D> implements SparseCholeskyFactor<D>, Invertible {
  readonly permutation: Int32Array
  readonly #available: Execution
  #state: State

  constructor(state: State, execution: Execution) {
    super(state.storage.dtype as D, state.structure.n)
    this.permutation = state.structure.permutation.slice()
    this.#available = execution
    this.#state = state
  }

  compute(lower: SparseMatrix<D>, onProgress: ProgressListener | undefined): this {
    return this.closingOnFailure(() => this.factorWith(() => this.#factor(lower, onProgress)))
  }

  snapshot(): SparseCholeskySnapshot {
    return { kind: 'sparse-cholesky', state: this.#state, stats: this.stats }
  }

  refactor(a: SparseMatrix<D>, options: ShiftOptions = {}): void {
    this.factorWith(() => {
      const { settings, structure, storage } = this.#state
      const shift = nextShift(options, settings.shift)
      const lower = shifted(hermitianLower('A', a, settings.triangle), shift)
      checkFactorDType('A', a, storage.dtype)
      if (!settings.isModified || lower.rows !== structure.n) {
        const state = shift === undefined ? this.#state : withRoomForShift(this.#state, this.execution)
        checkPattern(state.structure, lower)
        this.#state = state
        // The pattern has its whole diagonal from now on, even if this shift fails.
        if (shift !== undefined) settings.shift ??= 0
      } else if (!haveSamePattern({ ...lower, ...structure.pattern }, lower)) {
        this.#state = newState(restructured(structure, lower), this.#available, settings)
      }
      const outcome = this.#factor(lower)
      settings.shift = shift
      return outcome
    })
  }

  update(x: Operand | SparseMatrix): void {
    this.#modify(x, 1)
  }

  downdate(x: Operand | SparseMatrix): void {
    this.#modify(x, -1)
  }

  clone(): SparseCholeskyFactor<D> {
    const { settings, structure, storage, originals, norm } = this.#inCore('clone')
    const state = { ...newState(structure, this.#available, { ...settings }), norm }
    const { dtype, fronts, layout, data } = storage
    state.storage.data.set(data.subarray(0, widthOf(dtype) * layout.panelAt[fronts.count]))
    state.originals.values.set(originals.values)
    return new SparseCholesky<D>(state, this.#available).resume(this.stats)
  }

  selectedInverse(): SelectedInverse<D> {
    this.checkUsable()
    const { settings, structure, storage } = this.#state
    return selectedInverse(this.execution, structure, storage, settings.memory) as SelectedInverse<D>
  }

  sample(options: SampleOptions): DenseMatrix<D> {
    this.checkUsable()
    const x = whiteNoise(this.dtype, this.order, options)
    const isPrecision = options.as === 'precision'
    this.applyLower(x, { inverse: isPrecision, adjoint: isPrecision })
    permuteRows(x, this.factors.permutation, 'back')
    checkInRange('sample', x)
    return x
  }

  skipped(): Int32Array {
    this.checkUsable()
    const { settings, structure, storage } = this.#state
    const diagonal = diagonalOf(storage)
    return structure.order.filter((_, k) => diagonal[k] >= (settings.skippedAs ?? Infinity)).sort()
  }

  logDet(): number {
    this.checkUsable()
    return 2 * diagonalOf(this.#state.storage).reduce((sum, entry) => sum + Math.log(entry), 0)
  }

  determinant(): Determinant {
    this.checkUsable()
    const diagonal = diagonalOf(this.#state.storage)
    return choleskyDeterminant(diagonal.length, (j) => diagonal[j])
  }

  lower(): SparseMatrix<D> {
    this.checkUsable()
    return extractLower(this.#state.storage, this.#state.structure) as SparseMatrix<D>
  }

  applyInverse(x: DenseMatrix): void {
    const { structure, storage } = this.#state
    solveInPlace(executionOn(x, this.execution), { ...storage, dtype: x.dtype }, structure.order, x)
  }

  protected get execution(): Execution {
    return scaledTo(this.#available, this.#state.cost)
  }

  protected get factors(): Factors {
    return factorsOf(this.#state)
  }

  protected get file(): DiskFile | undefined {
    return this.#state.storage.file
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    this.applyInverse(x)
  }

  protected matrixNorm(): number {
    const state = this.#state
    const { dtype } = state.storage
    state.norm =
      knownNorm(state) ??
      estimateOneNorm({
        dtype,
        rows: this.order,
        apply: (x) => {
          for (const adjoint of [true, false])
            this.applyLower(view(dtype, this.order, 1, x), { inverse: false, adjoint })
          return x
        },
      })
    return state.norm
  }

  #inCore(call: string): State {
    this.checkUsable()
    if (!this.#state.bounded) return this.#state
    throw new ChollaError('INVALID_ARGUMENT', `${call} needs a factor in memory, and this one is on disk. Use refactor`)
  }

  #modify(x: Operand | SparseMatrix, sign: 1 | -1): void {
    const old = this.#inCore(sign > 0 ? 'update' : 'downdate')
    const columns = columnsOfChange(x, this.operandShape(), (operand) => this.checkedCopy('X', operand))
    const structure = grownFor(old.structure, columns)
    // A factor that has been updated stays in memory, so its budget becomes a limit.
    const memory = { maxFactorBytes: limitInCore(old.settings.memory) }
    const settings = { ...old.settings, memory, isModified: true }
    const state = structure === old.structure ? old : newState(structure, this.#available, settings)
    if (state !== old) transfer(factorsOf(old), factorsOf(state))
    const { pivotOf } = numberingOf(structure)
    const failed = modify(
      this.execution,
      state.storage,
      { ...columns, rowIndex: columns.rowIndex.map((i) => pivotOf[i]) },
      sign,
    )
    if (failed >= 0) throw notPositiveDefinite(structure.order[failed])
    this.#state = { ...state, settings, norm: 'factor' }
    this.changedTo(this.order, sizesOf(state))
  }

  #factor(lower: SparseMatrix, onProgress?: ProgressListener): Outcome {
    const { settings, structure, storage: kept, bounded, originals } = this.#state
    const { execution } = this
    onProgress?.({ phase: 'factor', fraction: 0 })
    copyNumbers(lower.values, 0, originals.values, 0, originals.values.length)
    this.#state.norm = 'originals'
    const { graph, table } = scheduleOf(structure.fronts, bounded ?? planOf(structure.fronts))
    const skipping = settings.skipTolerance === undefined ? undefined : skippingFor(lower, settings.skipTolerance)
    settings.skippedAs = skipping?.huge
    const failure = newFailureCell(execution.threads)
    const report = onProgress && ((fraction: number) => onProgress({ phase: 'factor', fraction }))
    const threads = withWorkArray(execution, kept, bounded, (storage) =>
      execute(execution, PROGRAM, graph, { kind: 'factor', storage, originals, table, failure, skipping }, report),
    )
    if (firstFailure(failure) >= 0) throw notPositiveDefinite(structure.order[firstFailure(failure)])
    return { ...sizesOf(this.#state), kernels: execution.kernels.name, threads }
  }
}

function factorsOf({ structure: { order, permutation }, storage }: State): Factors {
  return { panels: storage, order, permutation }
}

/** ‖A‖₁, unless only the factor can tell it. */
export function knownNorm(state: State): number | undefined {
  if (state.norm !== 'originals') return state.norm === 'factor' ? undefined : state.norm
  const { n, pattern } = state.structure
  return norm(csc(state.storage.dtype, { rows: n, cols: n, ...pattern }, state.originals.values, 'hermitian'), 'one')
}
