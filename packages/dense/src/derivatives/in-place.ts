/** Derivatives of the map from A to its Cholesky factor, on the caller's own storage. */

import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
import { checkChoice, checkFinite } from '@cholla/core/internal'
import { checkSameDType, TRIANGLE_KEYS, type TriangleCall } from '../arguments.ts'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import type { TriangleOptions } from '../cholesky/in-place.ts'
import { scaledTo } from '../execution.ts'
import { readHermitian } from '../matrix/hermitian.ts'
import { lowerCopy, storeLower, workLike } from '../matrix/work.ts'
import { checkFactorCall } from '../modify/checks.ts'
import { forwardBlocked, reverseBlocked } from './blocked.ts'
import { forwardSymbolic, reverseSymbolic } from './symbolic.ts'

/** The options of `choleskyTangent` and `choleskyGradient`. */
export interface DerivativeOptions extends TriangleOptions {
  /** `'blocked'`, the default, does twice the arithmetic of a factorization. `'symbolic'` does nine times. */
  method?: 'blocked' | 'symbolic'
}

const RULES = {
  blocked: { forward: forwardBlocked, reverse: reverseBlocked },
  symbolic: { forward: forwardSymbolic, reverse: reverseSymbolic },
}

/**
 * Forward mode. `tangent` holds a triangle of a Hermitian direction Ȧ, and is overwritten with the derivative of the
 * factor of A + t Ȧ at t = 0. `factor` is that of A, as `potrf` left it in the same triangle.
 */
export function choleskyTangent<D extends DType>(
  factor: DenseMatrix<D>,
  tangent: DenseMatrix<NoInfer<D>>,
  options: DerivativeOptions = {},
): void {
  const call = checkCall(factor, 'tangent', tangent, options)
  const work = workLike(call.execution, factor)
  readHermitian(tangent, call.triangle, work)
  call.rules.forward(call.execution, call.l, work)
  storeResult(call, work, tangent)
}

/**
 * Reverse mode. `gradient` holds the gradient of a real function f with respect to the factor, in the factor's
 * triangle, and is overwritten with that triangle of the gradient G with respect to A. The gradient with respect to a
 * complex entry x + iy is ∂f/∂x + i ∂f/∂y.
 *
 * G is the Hermitian matrix for which df = Re Σ conj(Gᵢⱼ) dAᵢⱼ, summed over both triangles. So the gradient of
 * log det A is A⁻¹. If your variables are the entries of one triangle, each standing for itself and its mirror image,
 * double the entries of G off the diagonal.
 */
export function choleskyGradient<D extends DType>(
  factor: DenseMatrix<D>,
  gradient: DenseMatrix<NoInfer<D>>,
  options: DerivativeOptions = {},
): void {
  const call = checkCall(factor, 'gradient', gradient, options)
  const work = lowerCopy(call.execution, gradient, call.triangle)
  call.rules.reverse(call.execution, call.l, work)
  storeResult(call, work, gradient)
}

interface DerivativeCall extends TriangleCall {
  /** The factor as a lower triangle that every thread can reach. */
  readonly l: DenseMatrix
  readonly rules: typeof RULES.blocked
}

function checkCall(factor: DenseMatrix, name: string, seed: DenseMatrix, options: DerivativeOptions): DerivativeCall {
  const { execution, triangle } = checkFactorCall(factor, options, ['method', ...TRIANGLE_KEYS])
  const { dtype, rows: n } = factor
  const { method = 'blocked' } = options
  checkChoice('method', method, ['blocked', 'symbolic'])
  checkSameDType(name, seed, factor)
  if (seed.rows !== n || seed.cols !== n) {
    const message = `${name} must be ${n} × ${n}, as the factor is, got ${seed.rows} × ${seed.cols}`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
  checkFinite(name, seed, triangle)
  const call = { execution: scaledTo(execution, choleskyFlops(dtype, n)), triangle }
  const l = triangle === 'lower' && call.execution.threads === 1 ? factor : lowerCopy(call.execution, factor, triangle)
  return { ...call, l, rules: RULES[method] }
}

function storeResult({ triangle }: TriangleCall, result: DenseMatrix, target: DenseMatrix): void {
  try {
    checkFinite('The derivative', result, 'lower')
  } catch (cause) {
    const message = `The derivative overflows ${result.dtype}. Scale the problem, or check whether A is nearly singular`
    throw new ChollaError('NON_FINITE', message, { cause })
  }
  storeLower(result, triangle, target)
}
