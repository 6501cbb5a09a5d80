/** Products of matrices, and triangular solves. An output may overlap the inputs, which then count as they were. */
import type { DenseMatrix, DType } from '@cholla/core'
import { checkDense } from '@cholla/core/internal'
import { EXECUTION_KEYS, executionFor } from '../execution.ts'
import { multiplyAdd, multiplyTriangular, solveTriangular } from '../level3/level3.ts'
import { plain } from '../level3/operand.ts'
import { tilesOf } from '../level3/product.ts'
import { stripsOf } from '../level3/triangular.ts'
import { checkMirror } from './mirror.ts'
import { checkNonsingular, checkOperand, checkShape, checkSide, checkSquareOperand, shapeOf } from './operands.ts'
import { type BlasOptions, type Mirror, type OptionsOf, settingsOf } from './options.ts'
import { scaleMatrix } from './vector.ts'
import { type Call, type Input, withOperands } from './work-space.ts'

/** C = α op(A) op(B) + β C */
export function gemm<D extends DType>(
  a: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'operationA' | 'operationB'> = {},
): void {
  checkDense('A', a)
  checkOperand('B', b, a.dtype)
  checkOperand('C', c, a.dtype)
  const keys = ['alpha', 'beta', 'operationA', 'operationB', ...EXECUTION_KEYS]
  const { alpha, beta, operationA, operationB } = settingsOf(a.dtype, options, keys)
  const [[rows, depth], right] = [shapeOf(a, operationA), shapeOf(b, operationB)]
  checkShape('op(B)', right, [depth, right[1]], `since op(A) is ${rows} × ${depth}`)
  checkShape('C', shapeOf(c), [rows, right[1]], 'to hold op(A) op(B)')
  const execution = executionFor(a.dtype, options)
  withOperands(
    execution,
    productCall([{ matrix: a }, { matrix: b }], c, depth, beta !== 0),
    ([first, second], target) => {
      const factors = { a: { matrix: first, operation: operationA }, b: { matrix: second, operation: operationB } }
      multiplyAdd(execution, { alpha, ...factors, beta, c: target })
    },
  )
}

/** C = α A B + β C, or α B A + β C on the right, for a Hermitian A in one triangle. It works on a full copy of A. */
export function hemm<D extends DType>(
  a: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'side' | 'triangle'> = {},
): void {
  multiplyMirrored('adjoint', a, b, c, options)
}

/** As `hemm`, for a symmetric A. */
export function symm<D extends DType>(
  a: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'side' | 'triangle'> = {},
): void {
  multiplyMirrored('transpose', a, b, c, options)
}

/** B = α op(T) B, or α B op(T) on the right, for a triangular T. NaN in B can spread past the zeros of T. */
export function trmm<D extends DType>(
  t: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'side' | 'triangle' | 'operation' | 'unit'> = {},
): void {
  applyTriangular(t, b, options, false)
}

/** B = α op(T)⁻¹ B, or α B op(T)⁻¹ on the right, for a triangular T. A zero on its diagonal throws `SINGULAR`. */
export function trsm<D extends DType>(
  t: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'side' | 'triangle' | 'operation' | 'unit'> = {},
): void {
  applyTriangular(t, b, options, true)
}

function productCall(inputs: readonly Input[], c: DenseMatrix, depth: number, isRead: boolean): Call {
  return { inputs, output: { matrix: c, isRead }, flops: 2 * c.rows * c.cols * depth, tasks: tilesOf({ c }).length }
}

function multiplyMirrored(mirror: Mirror, a: DenseMatrix, b: DenseMatrix, c: DenseMatrix, options: BlasOptions): void {
  checkSquareOperand('A', a)
  checkOperand('B', b, a.dtype)
  checkOperand('C', c, a.dtype)
  const keys = ['alpha', 'beta', 'side', 'triangle', ...EXECUTION_KEYS]
  const { alpha, beta, side, triangle } = settingsOf(a.dtype, options, keys)
  checkSide('A', a, b, side)
  checkShape('C', shapeOf(c), shapeOf(b), 'as B is')
  checkMirror(a, mirror)
  const execution = executionFor(a.dtype, options)
  const inputs = [{ matrix: a, triangle, mirror }, { matrix: b }]
  withOperands(execution, productCall(inputs, c, a.rows, beta !== 0), (factors, target) => {
    const [left, right] = side === 'left' ? factors : factors.reverse()
    multiplyAdd(execution, { alpha, a: plain(left), b: plain(right), beta, c: target })
  })
}

function applyTriangular(t: DenseMatrix, b: DenseMatrix, options: BlasOptions, inverse: boolean): void {
  checkSquareOperand('T', t)
  checkOperand('B', b, t.dtype)
  const form = settingsOf(t.dtype, options, ['alpha', 'side', 'triangle', 'operation', 'unit', ...EXECUTION_KEYS])
  const { alpha, side, triangle, unit } = form
  checkSide('T', t, b, side)
  const execution = executionFor(t.dtype, options)
  if (alpha === 0) {
    scaleMatrix(0, b)
    return
  }
  if (inverse && !unit) checkNonsingular(t)
  const call = {
    inputs: [{ matrix: t, triangle }],
    output: { matrix: b, isRead: true },
    flops: t.rows * b.rows * b.cols,
    tasks: stripsOf(b, form).length,
  }
  withOperands(execution, call, ([triangular], target) => {
    scaleMatrix(alpha, target)
    if (inverse) solveTriangular(execution, triangular, target, form)
    else multiplyTriangular(execution, triangular, target, form)
  })
}
