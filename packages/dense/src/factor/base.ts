import { ChollaError, type DenseMatrix, type DType, type FactorStats, type Operand, type ResultFor } from '@cholla/core'
import { checkFinite, checkOptionKeys, copyOperand, refuseOptions, resultFor, staleFactor } from '@cholla/core/internal'
import { checkInRange } from '../matrix/range.ts'
import { reciprocalCondition } from './condition.ts'

/** A huge x would excuse any residual as rounding. One above this part of b is no solution, however large x is. */
export const LARGEST_MISFIT = 0.01

/** What one factorization reports of itself. */
export type Outcome<Stats extends FactorStats = FactorStats> = Omit<Stats, 'milliseconds'>

/** All that a factor holds but its kernels, as plain data from which another thread can make the same factor. */
export interface Snapshot<Kind extends string, State, Stats extends FactorStats = FactorStats> {
  readonly kind: Kind
  readonly state: State
  readonly stats: Stats
}

/** What every factor shares: checked solves, the condition estimate, and failing safely. */
export abstract class FactorBase<D extends DType, Stats extends FactorStats = FactorStats> {
  readonly #dtype: D
  #order: number
  #stats: Stats | undefined
  #state: 'usable' | 'changing' | 'closed' | { readonly failure: unknown } = 'usable'
  #revision = 0

  constructor(dtype: D, order: number) {
    this.#dtype = dtype
    this.#order = order
  }

  /** X = A⁻¹ X, for a compact X. */
  protected abstract solveInPlace(x: DenseMatrix<D>): void

  /** ‖A‖₁ */
  protected abstract matrixNorm(): number

  protected get order(): number {
    return this.#order
  }

  get dtype(): D {
    return this.#dtype
  }

  get stats(): Stats {
    return this.#stats as Stats
  }

  /** Rises with every change, so that whoever reads the factor over time can tell of one. */
  revision(): number {
    this.checkUsable()
    return this.#revision
  }

  /** What a right-hand side must be, for an iteration that takes this factor as its preconditioner. */
  operandShape(): { dtype: D; rows: number } {
    this.checkUsable()
    return { dtype: this.#dtype, rows: this.#order }
  }

  solve<B extends Operand>(b: B, options?: object): ResultFor<B, D> {
    refuseOptions("This factor's solve", options)
    const x = this.checkedCopy('b', b)
    this.solveInPlace(x)
    checkInRange('solution', x)
    return resultFor(b, x)
  }

  rcond(): number {
    this.checkUsable()
    return reciprocalCondition(this.#dtype, this.#order, this.matrixNorm(), (x) => this.solveInPlace(x))
  }

  /** Checks that the factor is usable, and gives a compact copy of a finite operand with as many rows as A. */
  protected checkedCopy(name: string, operand: Operand): DenseMatrix<D> {
    this.checkUsable()
    const copy = copyOperand(name, operand, this.#dtype, this.#order)
    checkFinite(name, copy)
    return copy
  }

  /** Records a change to the factor that is no new factorization. */
  protected changedTo(order: number, sizes?: Pick<FactorStats, 'nnzL' | 'flops' | 'bytes'>): void {
    this.#revision++
    this.#order = order
    this.#stats = { ...this.stats, ...sizes }
  }

  /** Takes up the factorization that a snapshot holds. */
  resume(stats: Stats): this {
    this.#stats = stats
    return this
  }

  /** Runs a factorization. If it throws, the factor refuses all use until another succeeds. */
  protected factorWith(factorization: () => Outcome<Stats>): void {
    if (this.#state === 'changing' || this.#state === 'closed') this.checkUsable()
    this.#state = 'changing'
    this.#revision++
    const start = performance.now()
    try {
      const outcome = factorization()
      const { nnzL, flops, bytes, kernels, threads } = outcome
      const common = { nnzL, flops, bytes, kernels, threads, milliseconds: performance.now() - start }
      // A spread is slow beside a tiny Cholesky factorization, which has only the common fields.
      this.#stats = ('nnz' in outcome || 'diskBytes' in outcome ? { ...common, ...outcome } : common) as Stats
      this.#state = 'usable'
    } catch (failure) {
      this.#state = { failure }
      throw failure
    }
  }

  /** The same, for a `refactor` that takes no options. To ignore a `shift` that others take would give a wrong answer. */
  protected refactorWith(options: object | undefined, factorization: () => Outcome<Stats>): void {
    this.factorWith(() => {
      if (options !== undefined) checkOptionKeys(options, [], "This factor's refactor")
      return factorization()
    })
  }

  protected markClosed(): void {
    if (this.#state === 'changing') this.checkUsable()
    this.#state = 'closed'
  }

  protected checkUsable(): void {
    if (this.#state === 'usable') return
    if (this.#state === 'closed') throw new ChollaError('INVALID_ARGUMENT', 'This factor has been closed')
    if (this.#state !== 'changing') throw staleFactor(this.#state.failure)
    throw new ChollaError('INVALID_ARGUMENT', 'This factor cannot be used while it is being computed')
  }
}
