/** The options of the BLAS routines, their defaults and their checks. */

import { ChollaError, type Complex, type DType, type Scalar, type Triangle } from '@cholla/core'
import {
  checkChoice,
  checkFlag,
  checkOptionKeys,
  imaginaryPart,
  invalidArgument,
  isComplex,
  isComplexScalar,
  isSingle,
  OPERATIONS,
  realPart,
  TRIANGLES,
} from '@cholla/core/internal'
import type { Operation, TriangularForm } from '@cholla/kernels'
import type { ExecutionOptions } from '../execution.ts'

export type RealDType = 'float32' | 'float64'

/** A result of dtype `D`: a number, or `{ re, im }`. */
export type EntryOf<D extends DType> = D extends RealDType ? number : Complex

/** A multiplier for dtype `D`: a number, or for a complex dtype also `{ re, im }`. */
export type ScalarOf<D extends DType> = D extends RealDType ? number : Scalar

/** Each routine takes those that appear in its formula, and refuses the others. */
export interface BlasOptions<D extends DType = DType> extends ExecutionOptions {
  /** α, by default 1. With 0, the operands that it multiplies do not affect the result. */
  alpha?: ScalarOf<D>
  /** β, by default 0. With 0, the old output is not read. */
  beta?: ScalarOf<D>
  /** op(A) is A for `'none'` (the default), Aᵀ for `'transpose'` and Aᴴ for `'adjoint'`. */
  operation?: Operation
  /** The same for the first factor of `gemm`. */
  operationA?: Operation
  /** The same for its second factor. */
  operationB?: Operation
  /** The side of B on which the triangular, Hermitian or symmetric matrix stands, by default `'left'`. */
  side?: 'left' | 'right'
  /** The triangle that holds that matrix, by default `'lower'`. The other is neither read nor written. */
  triangle?: Triangle
  /** Take the diagonal of a triangular matrix as ones, whatever is stored there. By default `false`. */
  unit?: boolean
  /** Whether the transposed vector of `dot` and `ger` is conjugated too. By default `true`. */
  conjugate?: boolean
}

/** The named options, with `threads` and `kernels`. */
export type OptionsOf<D extends DType, Key extends keyof BlasOptions> = Pick<BlasOptions<NoInfer<D>>, Key> &
  ExecutionOptions

/** The options of a call, checked and with their defaults. A scalar without an imaginary part is a number. */
export interface Settings extends TriangularForm {
  readonly alpha: Scalar
  readonly beta: Scalar
  readonly operationA: Operation
  readonly operationB: Operation
  readonly conjugate: boolean
}

/** Hermitian or symmetric, by the operation that leaves such a matrix as it is. */
export type Mirror = 'adjoint' | 'transpose'

export function settingsOf(dtype: DType, options: BlasOptions, keys: readonly string[]): Settings {
  checkOptionKeys(options, keys)
  const { alpha = 1, beta = 0, operation = 'none', operationA = 'none', operationB = 'none' } = options
  const { side = 'left', triangle = 'lower', unit = false, conjugate = true } = options
  checkChoice('operation', operation, OPERATIONS)
  checkChoice('operationA', operationA, OPERATIONS)
  checkChoice('operationB', operationB, OPERATIONS)
  checkChoice('side', side, ['left', 'right'])
  checkChoice('triangle', triangle, TRIANGLES)
  checkFlag('unit', unit)
  checkFlag('conjugate', conjugate)
  return {
    alpha: checkedScalar('alpha', alpha, dtype),
    beta: checkedScalar('beta', beta, dtype),
    operation,
    operationA,
    operationB,
    side,
    triangle,
    unit,
    conjugate,
  }
}

/** `value`, which `dtype` must be able to hold, as a number if it is real. */
export function checkedScalar(name: string, value: unknown, dtype: DType): Scalar {
  if (typeof value !== 'number' && !isComplexScalar(value)) throw invalidArgument(name, 'a number or { re, im }', value)
  const [re, im] = [realPart(value), imaginaryPart(value)]
  const size = Math.max(Math.abs(re), Math.abs(im))
  if (!Number.isFinite(isSingle(dtype) ? Math.fround(size) : size)) {
    throw new ChollaError('NON_FINITE', `${name} must be finite in ${dtype}, got a size of ${size}`)
  }
  if (!isComplex(dtype)) checkReal(name, value, `for operands of dtype '${dtype}'`)
  return im === 0 ? re : { re, im }
}

export function checkReal(name: string, value: Scalar, reason = 'for the result to be Hermitian'): void {
  if (imaginaryPart(value) === 0) return
  const message = `${name} must be real ${reason}, got an imaginary part of ${imaginaryPart(value)}`
  throw new ChollaError('INVALID_ARGUMENT', message)
}
