/** Rank-1 updates. They work on copies of the vectors, which may therefore be rows or columns of A. */
import type { DenseMatrix, DType } from '@cholla/core'
import { checkDense, checkOptionKeys } from '@cholla/core/internal'
import { EXECUTION_KEYS, executionFor } from '../execution.ts'
import { adjointOf, plain, transposeOf } from '../level3/operand.ts'
import { multiplyAlone } from '../level3/product.ts'
import { checkSquareOperand } from './operands.ts'
import { type BlasOptions, type OptionsOf, settingsOf } from './options.ts'
import { herk, syrk } from './rank-k.ts'
import { checkedVector, columnOf, type VectorView } from './vector.ts'

/** A += α x yᴴ, or α x yᵀ with `conjugate: false`. */
export function ger<D extends DType>(
  x: VectorView<NoInfer<D>>,
  y: VectorView<NoInfer<D>>,
  a: DenseMatrix<D>,
  options: OptionsOf<D, 'alpha' | 'conjugate'> = {},
): void {
  checkDense('A', a)
  const { alpha, conjugate } = settingsOf(a.dtype, options, ['alpha', 'conjugate', ...EXECUTION_KEYS])
  const left = plain(columnOf(checkedVector('x', x, a.dtype, a.rows)))
  const right = (conjugate ? adjointOf : transposeOf)(columnOf(checkedVector('y', y, a.dtype, a.cols)))
  multiplyAlone(executionFor(a.dtype, options).kernels, { alpha, a: left, b: right, beta: 1, c: a })
}

/** A += α x xᴴ, for a real α, in one triangle of a Hermitian A. */
export function her<D extends DType>(
  x: VectorView<NoInfer<D>>,
  a: DenseMatrix<D>,
  options?: OptionsOf<D, 'triangle'> & { alpha?: number },
): void
export function her(x: VectorView, a: DenseMatrix, options: BlasOptions & { alpha?: number } = {}): void {
  herk(checkedColumn(x, a, options), a, { ...options, beta: 1 })
}

/** A += α x xᵀ, in one triangle of a symmetric A. */
export function syr<D extends DType>(
  x: VectorView<NoInfer<D>>,
  a: DenseMatrix<D>,
  options?: OptionsOf<D, 'alpha' | 'triangle'>,
): void
export function syr(x: VectorView, a: DenseMatrix, options: BlasOptions = {}): void {
  syrk(checkedColumn(x, a, options), a, { ...options, beta: 1 })
}

function checkedColumn(x: VectorView, a: DenseMatrix, options: BlasOptions): DenseMatrix {
  checkSquareOperand('A', a)
  checkOptionKeys(options, ['alpha', 'triangle', ...EXECUTION_KEYS])
  return columnOf(checkedVector('x', x, a.dtype, a.rows))
}
