import { ChollaError, type DType, type FactorStats, type Matrix, type Operand } from '@cholla/core'
import {
  checkFinite,
  checkOptionKeys,
  copyOf,
  invalidArgument,
  refuseOptions,
  staleFactor,
} from '@cholla/core/internal'
import type { PromotedResult } from '@cholla/sparse'
import { narrowResult, widenOperand } from '@cholla/sparse/internal'
import { checkAnyMatrix } from './formats.ts'
import { checkPrecision, MIXED_KEYS, type MixedPrecisionOptions, prepareFor } from './options.ts'
import type { Solution } from './solution.ts'
import { SquareSolver } from './square/solver.ts'

/** A kept factor in single precision that gives solutions accurate to double. */
export interface MixedPrecisionSolver<D extends DType = DType> {
  readonly dtype: D
  /** Of the factor that is kept now: in single precision, or in double once a solve has fallen back. */
  readonly stats: FactorStats
  /** As `solve` with `precision: 'mixed'`. After one fall-back, every `stage` is `'double'`. */
  solve<B extends Operand>(b: B): Solution<PromotedResult<B, D>>
  /** Factors new values on the same pattern, in the kept precision. After a failure the solver refuses all other use. */
  refactor(a: Matrix<D>): void
  /** Frees the files of a factor that is out of core, and ends its use. One in memory needs no closing. */
  close(): void
}

/**
 * Factors a square dense or sparse `float64` or `complex128` matrix in single precision, in about half the time and
 * memory, for many solves. It keeps a copy of `a` for their residuals.
 */
export function mixedPrecision<D extends DType>(
  a: Matrix<D>,
  options: MixedPrecisionOptions = {},
): MixedPrecisionSolver<D> {
  checkOptionKeys(options, MIXED_KEYS, 'mixedPrecision')
  checkAnyMatrix(a)
  checkPrecision(a, 'mixed')
  prepareFor(a, options)
  return new KeptSolver(a, options)
}

class KeptSolver<D extends DType> implements MixedPrecisionSolver<D> {
  readonly #solver: SquareSolver
  readonly #kind: Pick<Matrix<D>, 'format' | 'dtype' | 'rows'>
  readonly #onProgress: MixedPrecisionOptions['onProgress']
  #stale: { readonly failure: unknown } | undefined
  #isClosed = false

  constructor(a: Matrix<D>, options: MixedPrecisionOptions) {
    this.#kind = { format: a.format, dtype: a.dtype, rows: a.rows }
    this.#onProgress = options.onProgress
    this.#solver = new SquareSolver(privateCopy(a), { ...options, precision: 'mixed' })
  }

  get dtype(): D {
    return this.#kind.dtype
  }

  get stats(): FactorStats {
    return this.#usable().stats
  }

  solve<B extends Operand>(b: B, options?: object): Solution<PromotedResult<B, D>> {
    refuseOptions("This solver's solve", options)
    const { dtype, rows } = this.#kind
    const rhs = widenOperand('b', b, dtype, rows)
    checkFinite('b', rhs)
    const solution = this.#usable().solve(rhs)
    this.#onProgress?.({ phase: 'solve', fraction: 1 })
    return { ...solution, x: narrowResult(b, dtype, solution.x) }
  }

  close(): void {
    this.#isClosed = true
    this.#solver.close()
  }

  refactor(a: Matrix<D>, options: object = {}): void {
    this.#checkOpen()
    try {
      checkOptionKeys(options, [], "This solver's refactor")
      this.#checkMatches(a)
      this.#solver.refactor(privateCopy(a))
      this.#stale = undefined
    } catch (failure) {
      this.#stale = { failure }
      throw failure
    }
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new ChollaError('INVALID_ARGUMENT', 'This solver has been closed')
  }

  #usable(): SquareSolver {
    this.#checkOpen()
    if (this.#stale) throw staleFactor(this.#stale.failure)
    return this.#solver
  }

  #checkMatches(a: Matrix): void {
    checkAnyMatrix(a)
    for (const key of ['format', 'dtype'] as const) {
      if (a[key] !== this.#kind[key]) throw invalidArgument(`A.${key}`, `'${this.#kind[key]}', as before`, a[key])
    }
    const { rows: n } = this.#kind
    if (a.rows === n && a.cols === n) return
    throw new ChollaError('PATTERN_MISMATCH', `The factor is ${n} × ${n}, but A is ${a.rows} × ${a.cols}`)
  }
}

function privateCopy(a: Matrix): Matrix {
  if (a.format === 'dense') return copyOf(a)
  return { ...a, colPtr: a.colPtr.slice(), rowIndex: a.rowIndex.slice(), values: a.values.slice() }
}
