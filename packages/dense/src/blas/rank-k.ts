/** Updates of one triangle of a Hermitian or symmetric C by a product of rank k or 2k. */
import type { DenseMatrix, DType, Scalar } from '@cholla/core'
import { checkChoice, checkDense, isComplex } from '@cholla/core/internal'
import { EXECUTION_KEYS, executionFor } from '../execution.ts'
import { multiplyAdd } from '../level3/level3.ts'
import { type Product, tilesOf } from '../level3/product.ts'
import { checkMirror, makeDiagonalReal } from './mirror.ts'
import { checkOperand, checkShape, shapeOf } from './operands.ts'
import { type BlasOptions, checkReal, type Mirror, type OptionsOf, type Settings, settingsOf } from './options.ts'
import { withOperands } from './work-space.ts'

/** C = α A Aᴴ + β C, or α Aᴴ A + β C with `operation: 'adjoint'`. α, β and the diagonal of C are real. */
export function herk<D extends DType>(
  a: DenseMatrix<D>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'triangle' | 'operation'> & { alpha?: number; beta?: number } = {},
): void {
  updateTriangle('adjoint', [a], c, options)
}

/** C = α A Aᵀ + β C, or α Aᵀ A + β C with `operation: 'transpose'`. */
export function syrk<D extends DType>(
  a: DenseMatrix<D>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'triangle' | 'operation'> = {},
): void {
  updateTriangle('transpose', [a], c, options)
}

/** C = α A Bᴴ + conj(α) B Aᴴ + β C, or with Aᴴ B and Bᴴ A for `operation: 'adjoint'`. β and the diagonal are real. */
export function her2k<D extends DType>(
  a: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'triangle' | 'operation'> & { beta?: number } = {},
): void {
  updateTriangle('adjoint', [a, b], c, options)
}

/** C = α A Bᵀ + α B Aᵀ + β C, or with Aᵀ B and Bᵀ A for `operation: 'transpose'`. */
export function syr2k<D extends DType>(
  a: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  c: DenseMatrix<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'triangle' | 'operation'> = {},
): void {
  updateTriangle('transpose', [a, b], c, options)
}

/** `factors` holds A, or A and B. */
function updateTriangle(mirror: Mirror, factors: readonly DenseMatrix[], c: DenseMatrix, options: BlasOptions): void {
  const settings = checkedUpdate(mirror, factors, c, options)
  const { alpha, beta, triangle, operation } = settings
  const execution = executionFor(c.dtype, options)
  const call = {
    inputs: factors.map((matrix) => ({ matrix })),
    output: { matrix: c, triangle, isRead: beta !== 0 },
    flops: factors.length * c.rows * factors[0].rows * factors[0].cols,
    tasks: tilesOf({ c, triangle }).length,
  }
  withOperands(execution, call, ([a, b], target) => {
    const term = (left: DenseMatrix, right: DenseMatrix): Omit<Product, 'alpha' | 'beta'> => ({
      a: { matrix: left, operation: operation === 'none' ? 'none' : mirror },
      b: { matrix: right, operation: operation === 'none' ? mirror : 'none' },
      c: target,
      triangle,
    })
    if (factors.length === 1) {
      multiplyAdd(execution, { ...term(a, a), alpha, beta, rank: mirror === 'adjoint' ? 'herk' : 'syrk' })
      return
    }
    multiplyAdd(execution, { ...term(a, b), alpha, beta })
    multiplyAdd(execution, { ...term(b, a), alpha: mirror === 'adjoint' ? conjugateOf(alpha) : alpha, beta: 1 })
    if (mirror === 'adjoint') makeDiagonalReal(target)
  })
}

function checkedUpdate(
  mirror: Mirror,
  factors: readonly DenseMatrix[],
  c: DenseMatrix,
  options: BlasOptions,
): Settings {
  const [a, b] = factors
  checkDense('A', a)
  checkOperand('C', c, a.dtype)
  const settings = settingsOf(a.dtype, options, ['alpha', 'beta', 'triangle', 'operation', ...EXECUTION_KEYS])
  const { alpha, beta, operation } = settings
  if (isComplex(a.dtype)) checkChoice('operation', operation, ['none', mirror])
  const [n, depth] = shapeOf(a, operation)
  checkShape('C', shapeOf(c), [n, n], `since op(A) is ${n} × ${depth}`)
  if (factors.length === 2) {
    checkOperand('B', b, a.dtype)
    checkShape('B', shapeOf(b), shapeOf(a), 'as A is')
  } else if (mirror === 'adjoint') checkReal('alpha', alpha)
  if (mirror === 'adjoint') checkReal('beta', beta)
  if (beta !== 0) checkMirror(c, mirror)
  return settings
}

function conjugateOf(z: Scalar): Scalar {
  return typeof z === 'number' ? z : { re: z.re, im: -z.im }
}
