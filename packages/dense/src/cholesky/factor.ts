import {
  type CholeskyFactor,
  ChollaError,
  type DenseMatrix,
  type DType,
  type ProgressListener,
  type Triangle,
} from '@cholla/core'
import {
  checkChoice,
  checkDense,
  checkSquare,
  copyInto,
  invalidArgument,
  TRIANGLES,
  view,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import {
  allocateFor,
  checkListener,
  type Execution,
  type ExecutionOptions,
  executionFor,
  scaledTo,
} from '../execution.ts'
import { FactorBase, type Outcome } from '../factor-base.ts'
import { readHermitian } from '../hermitian.ts'
import { choleskyFlops, factorLower } from './factor-lower.ts'
import { solveFactored } from './solve.ts'

export interface DenseCholeskyOptions extends ExecutionOptions {
  /** Reads only this triangle. Without it, both are read and must agree up to rounding. */
  triangle?: Triangle
  onProgress?: ProgressListener
}

/** Factors a positive definite matrix into memory of its own, and leaves `a` as it is. */
export function denseCholesky<D extends DType>(
  a: DenseMatrix<D>,
  options: DenseCholeskyOptions = {},
): CholeskyFactor<DenseMatrix<D>> {
  checkDense('A', a)
  checkSquare('A', a)
  const execution = scaledTo(executionFor(a.dtype, options), choleskyFlops(a.dtype, a.rows))
  if (options.triangle !== undefined) checkChoice('triangle', options.triangle, TRIANGLES)
  checkListener(options.onProgress)
  return new DenseCholesky(a, execution, options)
}

class DenseCholesky<D extends DType> extends FactorBase<D> implements CholeskyFactor<DenseMatrix<D>> {
  readonly permutation: Int32Array
  readonly #execution: Execution
  readonly #triangle: Triangle | undefined
  readonly #l: DenseMatrix<D>
  #norm = 0

  constructor(a: DenseMatrix<D>, execution: Execution, { triangle, onProgress }: DenseCholeskyOptions) {
    const n = a.rows
    super(a.dtype, n)
    this.permutation = new Int32Array(n)
    for (let k = 0; k < n; k++) this.permutation[k] = k
    this.#execution = execution
    this.#triangle = triangle
    this.#l = view(a.dtype, n, n, allocateFor(execution, n * n)) as DenseMatrix<D>
    this.factorWith(() => this.#factor(a, onProgress))
  }

  refactor(a: DenseMatrix<D>): void {
    this.factorWith(() => {
      const { dtype, rows: n } = this.#l
      checkDense('A', a)
      if (a.dtype !== dtype) throw invalidArgument('A.dtype', `'${dtype}', as the factor's is`, a.dtype)
      if (a.rows !== n || a.cols !== n) {
        throw new ChollaError('PATTERN_MISMATCH', `The factor is ${n} × ${n}, but A is ${a.rows} × ${a.cols}`)
      }
      return this.#factor(a)
    })
  }

  logDet(): number {
    this.checkUsable()
    const { dtype, rows: n, data, ld } = this.#l
    let sum = 0
    for (let j = 0; j < n; j++) sum += Math.log(data[widthOf(dtype) * j * (ld + 1)])
    return 2 * sum
  }

  lower(): DenseMatrix<D> {
    this.checkUsable()
    const copy = zeros(this.#l.dtype, this.#l.rows, this.#l.rows)
    copyInto(this.#l, copy, 'lower')
    return copy
  }

  protected solveInPlace(x: DenseMatrix<D>): void {
    solveFactored(this.#execution, this.#l, 'lower', x)
  }

  protected matrixNorm(): number {
    return this.#norm
  }

  #factor(a: DenseMatrix<D>, onProgress?: ProgressListener): Outcome {
    const { dtype, rows: n, data } = this.#l
    onProgress?.({ phase: 'factor', fraction: 0 })
    this.#norm = readHermitian(a, this.#triangle, this.#l)
    const report = onProgress && ((fraction: number) => onProgress({ phase: 'factor', fraction }))
    const threads = factorLower(this.#execution, this.#l, report)
    const kernels = this.#execution.kernels.name
    return { nnzL: (n * (n + 1)) / 2, flops: choleskyFlops(dtype, n), bytes: data.byteLength, kernels, threads }
  }
}
