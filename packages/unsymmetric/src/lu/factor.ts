import type { DenseMatrix, Determinant, DType, Operand, ProgressListener, ResultFor, SparseMatrix } from '@cholla/core'
import { checkOptionKeys, checkSquare, copyOf, copyOperand, OPERATIONS, resultFor } from '@cholla/core/internal'
import type { GeneralFactorStats } from '@cholla/dense'
import {
  checkInRange,
  type Execution,
  executionFor,
  FactorBase,
  type Invertible,
  logOfModulus,
  type OperationOptions,
  type Outcome,
  operationOf,
  reciprocalCondition,
  type Snapshot,
} from '@cholla/dense/internal'
import type { Operation } from '@cholla/kernels'
import { type Refinement, refine } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { addProducts, conjugateInPlace, type Pattern, transposeStored, widenOperand } from '@cholla/sparse/internal'
import { checkSamePattern } from '@cholla/symbolic/internal'
import { checkedGeneral, checkLike } from '../arguments.ts'
import type { SparseLuFactor } from './interface.ts'
import { LU_OPTION_KEYS, type Settings, type SparseLuOptions, settingsOf } from './options.ts'
import { factorInto, type Strategy } from './strategy.ts'
import { entriesIn, type LuCoordinates, matrixOf, trianglesFrom } from './triangles/coordinates.ts'
import { substitute } from './triangles/substitute.ts'
import { determinantOf, flopsOf, smallestPivotOf } from './triangles/summary.ts'
import { bytesFor, entriesOf, newTriangles, type Triangles } from './triangles/triangles.ts'

/**
 * Factors a sparse square matrix with threshold pivoting, and leaves `a` as it is. Throws `SINGULAR`, with a row or
 * column as `index`, if it is structurally singular or a pivot is exactly zero; `rcond()` tells of nearly singular ones.
 */
export function sparseLu<D extends DType>(a: SparseMatrix<D>, options: SparseLuOptions = {}): SparseLuFactor<D> {
  checkOptionKeys(options, LU_OPTION_KEYS, 'Sparse LU')
  const general = checkedSquare(a)
  const state = { settings: settingsOf(a.rows, options), triangles: newTriangles(a.dtype, a.rows), norm: 0 }
  return new SparseLu<D>(state, executionFor(a.dtype, options)).compute(general, options.onProgress)
}

/** A factor from the `coordinates()` of one, whose arrays may have become plain ones. Its first `refactor` starts afresh. */
export function luFromCoordinates<D extends DType>(coordinates: LuCoordinates<D>): SparseLuFactor<D> {
  const triangles = trianglesFrom(coordinates)
  const execution = executionFor(triangles.dtype, {})
  const state = { settings: settingsOf(triangles.count, {}), triangles, norm: coordinates.norm }
  return new SparseLu<D>(state, execution).resume({ ...outcomeOf(triangles, execution, 1), milliseconds: 0 })
}

interface State {
  readonly settings: Settings
  readonly triangles: Triangles
  /** ‖A‖₁ */
  norm: number
  last?: History
}

/** The pattern that was factored, and how. A file does not keep the strategy. */
export interface History extends Pick<SparseLuFactor, 'method' | 'ordering' | 'growthFactor'> {
  readonly pattern: Pattern
  readonly strategy?: Strategy
}

export type SparseLuSnapshot = Snapshot<'sparse-lu', State, GeneralFactorStats>

export function restoreSparseLu({ state, stats }: SparseLuSnapshot, execution: Execution): SparseLuFactor {
  return new SparseLu(state, execution).resume(stats)
}

class SparseLu<D extends DType> extends FactorBase<D, GeneralFactorStats> implements SparseLuFactor<D>, Invertible {
  permutation: Int32Array
  columnPermutation: Int32Array
  readonly #state: State
  readonly #execution: Execution

  constructor(state: State, execution: Execution) {
    const { dtype, rowOrder, columnOrder } = state.triangles
    super(dtype as D, rowOrder.length)
    this.permutation = rowOrder.slice()
    this.columnPermutation = columnOrder.slice()
    this.#state = state
    this.#execution = execution
  }

  compute(general: SparseMatrix, onProgress: ProgressListener | undefined): this {
    this.factorWith(() => this.#factor(general, onProgress))
    return this
  }

  snapshot(): SparseLuSnapshot {
    return { kind: 'sparse-lu', state: this.#state, stats: this.stats }
  }

  get method(): SparseLuFactor['method'] {
    return this.#state.last?.method
  }

  get ordering(): SparseLuFactor['ordering'] {
    return this.#state.last?.ordering
  }

  get growthFactor(): number | undefined {
    this.checkUsable()
    return this.#state.last?.growthFactor
  }

  get smallestPivot(): number {
    return smallestPivotOf(this.#triangles)
  }

  refactor(a: SparseMatrix<D>, options?: never): void {
    this.refactorWith(options, () => {
      const general = this.#checkedLike(a)
      if (this.#state.last) checkSamePattern(this.#state.last.pattern, general)
      return this.#factor(general)
    })
  }

  override solve<B extends Operand>(b: B, options: OperationOptions = {}): ResultFor<B, D> {
    const x = this.checkedCopy('b', b)
    substitute(this.#triangles, x, operationOf(options, OPERATIONS))
    checkInRange('solution', x)
    return resultFor(b, x)
  }

  refine<B extends Operand>(a: SparseMatrix<D>, b: B, options: OperationOptions = {}): Refinement<ResultFor<B, D>> {
    const operation = operationOf(options, OPERATIONS)
    const rhs = this.checkedCopy('b', b)
    const general = this.#checkedLike(a)
    const transposed = operation === 'none' ? general : transposeStored(general)
    const matrix = operation === 'adjoint' ? conjugateInPlace(transposed) : transposed
    const solve = (residual: DenseMatrix): DenseMatrix => {
      const correction = copyOf(residual)
      substitute(this.#triangles, correction, operation)
      return correction
    }
    const { x, backwardError, converged, iterations } = refine(
      { dtype: a.dtype, norm: norm(matrix, 'infinity'), addProduct: (x, y) => addProducts(matrix, x, y), solve },
      widenOperand('b', rhs, a.dtype, a.rows),
      { maxIterations: MAX_REFINEMENTS },
    )
    const rounded = copyOperand('x', x, a.dtype, a.rows)
    checkInRange('solution', rounded)
    return { x: resultFor(b, rounded), backwardError, converged, iterations }
  }

  override rcond(): number {
    const triangles = this.#triangles
    const solver = (operation: Operation) => (x: DenseMatrix) => substitute(triangles, x, operation)
    return reciprocalCondition(triangles.dtype, this.order, this.#state.norm, solver('none'), solver('adjoint'))
  }

  logDet(): number {
    return logOfModulus(this.determinant())
  }

  determinant(): Determinant<D> {
    return determinantOf(this.#triangles) as Determinant<D>
  }

  lower(): SparseMatrix<D> {
    return matrixOf(this.order, entriesIn(this.#triangles, 'lower')) as SparseMatrix<D>
  }

  upper(): SparseMatrix<D> {
    return matrixOf(this.order, entriesIn(this.#triangles, 'upper')) as SparseMatrix<D>
  }

  coordinates(): LuCoordinates<D> {
    const { rowOrder, columnOrder } = this.#triangles
    const orders = { permutation: rowOrder.slice(), columnPermutation: columnOrder.slice() }
    return { ...entriesIn(this.#triangles, 'both'), ...orders, norm: this.#state.norm } as LuCoordinates<D>
  }

  applyInverse(x: DenseMatrix): void {
    substitute(this.#state.triangles, x, 'none')
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    this.applyInverse(x)
  }

  protected matrixNorm(): number {
    return this.#state.norm
  }

  get #triangles(): Triangles {
    this.checkUsable()
    return this.#state.triangles
  }

  #checkedLike(a: SparseMatrix): SparseMatrix {
    const general = checkedSquare(a)
    checkLike(a, { dtype: this.#state.triangles.dtype, rows: this.order, cols: this.order })
    return general
  }

  #factor(a: SparseMatrix, onProgress?: ProgressListener): Outcome<GeneralFactorStats> {
    const state = this.#state
    const { triangles, settings, last } = state
    const course = factorInto(triangles, a, { execution: this.#execution, settings, onProgress }, last?.strategy)
    const pattern = last?.pattern ?? {
      rows: a.rows,
      cols: a.cols,
      colPtr: a.colPtr.slice(),
      rowIndex: a.rowIndex.slice(),
    }
    const { strategy, growthFactor } = course
    const { kernel, choice } = strategy
    const method = kernel.rows.length === 0 ? 'triangular' : choice.method
    const ordering = choice.method === 'multifrontal' ? choice.analysis.ordering : undefined
    state.last = { pattern, strategy, method, ordering, growthFactor }
    state.norm = norm(a, 'one')
    this.permutation = triangles.rowOrder.slice()
    this.columnPermutation = triangles.columnOrder.slice()
    return outcomeOf(triangles, this.#execution, course.threads)
  }
}

/** Refinement stops when it stalls. A factor with dropped entries may gain less than a digit at each step until then. */
const MAX_REFINEMENTS = 50

function checkedSquare(a: SparseMatrix): SparseMatrix {
  const general = checkedGeneral(a)
  checkSquare('A', general)
  return general
}

export function outcomeOf(triangles: Triangles, { kernels }: Execution, threads: number): Outcome<GeneralFactorStats> {
  const { dtype, count, lower } = triangles
  const nnz = entriesOf(triangles)
  const bytes = bytesFor(dtype, count, nnz)
  return { nnz, nnzL: lower.start[count] + count, flops: flopsOf(triangles), bytes, kernels: kernels.name, threads }
}
