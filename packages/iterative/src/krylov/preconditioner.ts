/** Any factor of the library, or a caller's function, as the operator M⁻¹. */
import { ChollaError, type DenseMatrix, type DType, type Values } from '@cholla/core'
import { copyOperand, invalidArgument, view, widthOf } from '@cholla/core/internal'
import { denseLu, type LuFactor, type QrFactor } from '@cholla/dense'
import { type Invertible, permuteRows } from '@cholla/dense/internal'
import { sparseLu } from '@cholla/unsymmetric'
import { asComplex, type FunctionOperator, type LinearFunction, type Operator, operatorOf } from '../operator.ts'
import type { Apply } from '../products.ts'
import { divide, norm, scale } from '../vectors.ts'

/** A factor of a matrix M that is near A, as `cholesky`, `ldl`, `lu`, `qr`, `ichol` or `ilu` gives, or the map M⁻¹. */
export type Preconditioner =
  { readonly stats: object; solve(b: Float64Array): ArrayLike<number> } | LinearFunction | FunctionOperator

/** The parts of a complete factor that are used here. */
interface Factor extends Partial<Invertible> {
  readonly inertia?: unknown
  readonly upper?: unknown
  operandShape(): { dtype: DType; rows: number }
  solve(b: Float64Array, options?: { operation: 'adjoint' }): ArrayLike<number>
}

/** M⁻¹, checked to act on the unknowns of `a`. */
export function preconditionerOf(given: Preconditioner | undefined, a: Operator, isLeastSquares = false): Operator {
  const rows = a.cols
  if (given === undefined) {
    const copy: Apply = (x, y) => y.set(x)
    return { ...a, rows, hermitian: true, hasAdjoint: true, apply: copy, applyAdjoint: copy }
  }
  const m = anyInverse(typeof given === 'function' ? { rows, dtype: a.dtype, apply: given } : given, isLeastSquares)
  if (m.rows !== rows || m.cols !== rows) {
    const message = `preconditioner must be ${rows} × ${rows}, to match the unknowns, but is ${m.rows} × ${m.cols}`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
  if (m.width <= a.width) return a.width === 2 ? asComplex(m) : m
  throw new ChollaError('INVALID_ARGUMENT', 'preconditioner is complex but the system is real. Factor a real matrix')
}

function anyInverse(given: object, isLeastSquares: boolean): Operator {
  if (typeof given === 'object' && given !== null) {
    if ('multiplyQ' in given) return factorInverse(fromQr(given as QrFactor, isLeastSquares))
    if ('inverseOperator' in given) return (given.inverseOperator as () => Operator).call(given)
    if ('operandShape' in given) return factorInverse(given as Factor)
    if ('apply' in given) return operatorOf('preconditioner', given as FunctionOperator)
  }
  throw invalidArgument(
    'preconditioner',
    'a factor, such as ichol(A) or lu(M), or a function that solves with one',
    given,
  )
}

/** With A(:, p) = Q R, least squares wants only M = R Pᵀ, which is square whatever the height of A. Others get M = A. */
function fromQr(qr: QrFactor, isLeastSquares: boolean): Factor {
  const r = qr.upper()
  if (qr.rank < r.cols) throw invalidArgument('preconditioner', `a QR factor of full rank, ${r.cols}`, qr.rank)
  const triangle = (r.format === 'csc' ? sparseLu(r) : denseLu(r)) as LuFactor
  const permuted = (x: ArrayLike<number>, direction: 'forth' | 'back'): Values => {
    const copy = copyOperand('x', x as Values, r.dtype, r.cols)
    permuteRows(copy, qr.permutation, direction)
    return copy.data
  }
  const solve: Factor['solve'] = (b, options) => {
    if (!options) return isLeastSquares ? permuted(triangle.solve(b), 'back') : qr.solve(b)
    const y = triangle.solve(permuted(b, 'forth'), options)
    return isLeastSquares ? y : qr.multiplyQ(y)
  }
  return { operandShape: () => ({ dtype: r.dtype, rows: r.cols }), solve, upper: r }
}

function factorInverse(factor: Factor): Operator {
  const { dtype, rows } = factor.operandShape()
  const width = widthOf(dtype)
  const double = (x: Float64Array): DenseMatrix => view(width === 1 ? 'float64' : 'complex128', rows, 1, x)
  // A unit vector stays in the range of a single-precision factor.
  const solving =
    (options?: { operation: 'adjoint' }): Apply =>
    (x, y) => {
      const size = norm(x)
      if (size === 0 || !Number.isFinite(size)) return void y.fill(size)
      divide(x, size, y)
      const solution = factor.solve(y, options)
      if (solution.length !== y.length) throw invalidArgument('preconditioner', 'a factor of a square matrix', factor)
      y.set(solution)
      scale(size, y)
    }
  const apply: Apply = !factor.applyInverse
    ? solving()
    : (x, y): void => {
        y.set(x)
        factor.applyInverse?.(double(y))
      }
  const isGeneral = 'upper' in factor
  const isComplexSymmetric = 'blockDiagonal' in factor && factor.inertia === undefined
  const applyAdjoint = isGeneral
    ? solving({ operation: 'adjoint' })
    : isComplexSymmetric
      ? conjugated(apply, rows)
      : apply
  return { rows, cols: rows, dtype, width, hermitian: applyAdjoint === apply, hasAdjoint: true, apply, applyAdjoint }
}

/** The adjoint of a complex symmetric map is its conjugate. */
function conjugated(apply: Apply, rows: number): Apply {
  const copy = new Float64Array(2 * rows)
  return (x, y) => {
    for (let k = 0; k < x.length; k++) copy[k] = k & 1 ? -x[k] : x[k]
    apply(copy, y)
    for (let k = 1; k < y.length; k += 2) y[k] = -y[k]
  }
}
