import { ChollaError, type DenseMatrix, type DType, type FactorStats, type Operand, type ResultFor } from '@cholla/core'
import { checkFinite, copyOperand, resultFor, staleFactor, view } from '@cholla/core/internal'
import { estimateOneNorm } from '@cholla/refine'

/** What one factorization reports of itself. */
export type Outcome = Omit<FactorStats, 'milliseconds'>

/** What every factor of a Hermitian matrix shares: checked solves, the condition estimate, and failing safely. */
export abstract class FactorBase<D extends DType> {
  readonly #dtype: D
  readonly #order: number
  #stats: FactorStats | undefined
  #state: 'usable' | 'changing' | { readonly failure: unknown } = 'usable'

  constructor(dtype: D, order: number) {
    this.#dtype = dtype
    this.#order = order
  }

  /** X = A⁻¹ X, for a compact X. */
  protected abstract solveInPlace(x: DenseMatrix<D>): void

  /** ‖A‖₁ */
  protected abstract matrixNorm(): number

  get stats(): FactorStats {
    return this.#stats as FactorStats
  }

  solve<B extends Operand>(b: B): ResultFor<B, D> {
    this.checkUsable()
    const x = copyOperand('b', b, this.#dtype, this.#order)
    checkFinite('b', x)
    this.solveInPlace(x)
    checkSolution(x)
    return resultFor(b, x)
  }

  rcond(): number {
    this.checkUsable()
    const dtype = this.#dtype
    const size = this.#order
    const norm = this.matrixNorm()
    if (size === 0) return 1
    // Solving with √‖A‖ x keeps the solution in range when A is very large or very small.
    const scale = Math.sqrt(norm)
    const estimate = estimateOneNorm<D>({
      dtype,
      size,
      apply: (x) => {
        for (let k = 0; k < x.length; k++) x[k] *= scale
        this.solveInPlace(view<D>(dtype, size, 1, x))
        return x
      },
    })
    return Number.isFinite(norm) ? Math.min(1, 1 / (estimate * scale)) : 0
  }

  /** Runs a factorization. If it throws, the factor refuses all use until another succeeds. */
  protected factorWith(factorization: () => Outcome): void {
    if (this.#state === 'changing') this.checkUsable()
    this.#state = 'changing'
    const start = performance.now()
    try {
      const { nnzL, flops, bytes, kernels, threads } = factorization()
      this.#stats = { nnzL, flops, bytes, kernels, threads, milliseconds: performance.now() - start }
      this.#state = 'usable'
    } catch (failure) {
      this.#state = { failure }
      throw failure
    }
  }

  protected checkUsable(): void {
    if (this.#state === 'usable') return
    if (this.#state !== 'changing') throw staleFactor(this.#state.failure)
    throw new ChollaError('INVALID_ARGUMENT', 'This factor cannot be used while it is being computed')
  }
}

function checkSolution({ data, dtype }: DenseMatrix): void {
  for (let k = 0; k < data.length; k++) {
    if (data[k] - data[k] === 0) continue
    const message = `The solution, or a step towards it, overflows ${dtype}. Scale A or b, or check whether A is nearly singular`
    throw new ChollaError('NON_FINITE', message)
  }
}
