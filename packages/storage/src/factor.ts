import { ChollaError, type DenseMatrix, type ProgressListener, type StoredMatrix, type Values } from '@cholla/core'
import { checkOptionKeys, copyOf, type FactorLimit, invalidArgument, widthOf } from '@cholla/core/internal'
import type { DenseCholeskyFactor } from '@cholla/dense'
import {
  CholeskyBase,
  type ColumnReader,
  checkDenseFactorFits,
  checkListener,
  type Execution,
  type ExecutionOptions,
  FACTOR_KEYS,
  type Outcome,
  type Report,
  reportTo,
  type Snapshot,
} from '@cholla/dense/internal'
import {
  executionOf,
  factorEntries,
  factorFlops,
  factorWorkspace,
  fillWorkspace,
  inverseFrom,
  scaledToFactor,
  solveWithLower,
  workspaceFor,
} from './cholesky.ts'
import { copyAs } from './convert.ts'
import { BUFFERED_COLUMNS, ColumnBuffer } from './layout/columns.ts'
import { bandwidthOf, layoutOf } from './layout/formats.ts'
import { checkedNorm, checkRealDiagonal, diagonalOf } from './layout/inspect.ts'
import type { Layout } from './layout/region.ts'
import { addStoredProduct } from './product.ts'
import { checkStored, type Shape, shapeOf } from './shape.ts'

/** The options of Cholesky for a matrix in packed or band storage. */
export interface StoredCholeskyOptions extends ExecutionOptions, FactorLimit {
  onProgress?: ProgressListener
}

interface State {
  readonly shape: Shape
  readonly l: StoredMatrix
  norm: number
}

export type StoredCholeskySnapshot = Snapshot<'stored-cholesky', State>

/**
 * Factors a positive definite matrix into memory of its own, no larger than that of `a`, and leaves `a` as it is.
 * `lower()` and `inverse()` come in the format of `a`. A band has no `inverse()`: it throws.
 */
export function storedCholesky<M extends StoredMatrix>(
  a: M,
  options: StoredCholeskyOptions = {},
): DenseCholeskyFactor<M> {
  checkStored('A', a)
  checkOptionKeys(options, FACTOR_KEYS, 'storedCholesky')
  const execution = executionOf(a, options)
  checkListener(options.onProgress)
  checkDenseFactorFits(a, options)
  const state = { shape: shapeOf(a), l: workspaceFor(execution, a), norm: 0 }
  return new StoredCholesky<M>(state, execution).compute(a, options.onProgress)
}

export function restoreStoredCholesky(
  { state, stats }: StoredCholeskySnapshot,
  execution: Execution,
): DenseCholeskyFactor<StoredMatrix> {
  return new StoredCholesky(state, scaledToFactor(execution, state.l)).resume(stats)
}

class StoredCholesky<M extends StoredMatrix> extends CholeskyBase<M['dtype'], M> implements DenseCholeskyFactor<M> {
  readonly #execution: Execution
  readonly #state: State
  readonly #l: StoredMatrix
  #diagonal: Values | undefined

  constructor(state: State, execution: Execution) {
    super(state.l.dtype, state.l.rows)
    this.#execution = execution
    this.#state = state
    this.#l = state.l
  }

  compute(a: M, onProgress: ProgressListener | undefined): this {
    this.factorWith(() => this.#factor(a, reportTo(onProgress)))
    return this
  }

  snapshot(): StoredCholeskySnapshot {
    return { kind: 'stored-cholesky', state: this.#state, stats: this.stats }
  }

  refactor(a: M, options?: never): void {
    this.refactorWith(options, () => {
      this.#checkMatches(a)
      return this.#factor(a)
    })
  }

  lower(): M {
    this.checkUsable()
    return copyAs(layoutOf(this.#l), { ...this.#state.shape, triangle: 'lower' }) as M
  }

  inverse(): M {
    this.checkUsable()
    return copyAs(layoutOf(inverseFrom(this.#execution, this.#l)), this.#state.shape) as M
  }

  protected solveLowerInPlace(x: DenseMatrix, adjoint: boolean): void {
    solveWithLower(this.#execution, this.#l, adjoint, x)
  }

  protected multiplyLowerInPlace(x: DenseMatrix, adjoint: boolean): void {
    const operand = copyOf(x)
    x.data.fill(0)
    addStoredProduct(this.#l, operand, x, adjoint ? 'adjoint' : 'lower', this.#execution.kernels)
  }

  protected diagonalEntry(j: number): number {
    this.#diagonal ??= diagonalOf(layoutOf(this.#l))
    return this.#diagonal[widthOf(this.#l.dtype) * j]
  }

  protected columnReader(a: M): ColumnReader {
    this.#checkMatches(a)
    checkRealDiagonal(layoutOf(a))
    return lowerColumns(layoutOf(a))
  }

  protected matrixNorm(): number {
    return this.#state.norm
  }

  #checkMatches(a: StoredMatrix): void {
    checkStored('A', a)
    for (const field of ['format', 'dtype'] as const) {
      const own = this.#state.shape[field]
      if (a[field] !== own) throw invalidArgument(`A.${field}`, `'${own}', as the factor's is`, a[field])
    }
    const [own, given] = [this.#l, a].map(describeSize)
    if (own !== given) throw new ChollaError('PATTERN_MISMATCH', `The factor is ${own}, but A is ${given}`)
  }

  #factor(a: StoredMatrix, report?: Report): Outcome {
    const l = this.#l
    report?.(0)
    this.#diagonal = undefined
    this.#state.norm = checkedNorm(layoutOf(a), a.triangle)
    fillWorkspace(a, l)
    const threads = factorWorkspace(this.#execution, l, report)
    const kernels = this.#execution.kernels.name
    return { nnzL: factorEntries(l), flops: factorFlops(l), bytes: l.data.byteLength, kernels, threads }
  }
}

function describeSize(a: StoredMatrix): string {
  return `${a.rows} × ${a.rows}${a.format === 'band' ? ` with bandwidth ${bandwidthOf(a)}` : ''}`
}

function lowerColumns(a: Layout): ColumnReader {
  const buffer = new ColumnBuffer(a)
  let held = -1
  return (j) => {
    const first = j - (j % BUFFERED_COLUMNS)
    if (held !== first) buffer.load(first)
    held = first
    return { first: j, entries: buffer.column(j) }
  }
}
