/** What the routines that change or differentiate a caller's factor share. They all work on lower triangles. */

import type { DenseMatrix, Triangle } from '@cholla/core'
import { checkChoice, checkDense, checkOptionKeys, checkSquare, copyInto, TRIANGLES, view } from '@cholla/core/internal'
import { checkPositiveDiagonal, TRIANGLE_KEYS } from '../arguments.ts'
import type { TriangleOptions } from '../cholesky/in-place.ts'
import { allocateFor, type Execution, executionFor } from '../execution.ts'
import { copyAdjoint } from '../hermitian.ts'
import { checkSquarable } from './range.ts'

export interface FactorCall {
  readonly execution: Execution
  readonly triangle: Triangle
}

/** Checks a factor as `potrf` leaves it, and the options that come with it. */
export function checkFactorCall(
  factor: DenseMatrix,
  options: TriangleOptions,
  keys: readonly string[] = TRIANGLE_KEYS,
): FactorCall {
  checkDense('factor', factor)
  checkSquare('factor', factor)
  checkOptionKeys(options, keys)
  const execution = executionFor(factor.dtype, options)
  const { triangle = 'lower' } = options
  checkChoice('triangle', triangle, TRIANGLES)
  checkSquarable('factor', factor, triangle)
  checkPositiveDiagonal(factor)
  return { execution, triangle }
}

/** A copy of one triangle of `a` as a lower one, with zeros above, that every thread can reach. */
export function lowerCopy({ execution, triangle }: FactorCall, a: DenseMatrix): DenseMatrix {
  const copy = view(a.dtype, a.rows, a.rows, allocateFor(execution, a.rows * a.rows))
  if (triangle === 'lower') copyInto(a, copy, 'lower')
  else copyAdjoint(a, 'upper', copy)
  return copy
}

/** The reverse of `lowerCopy`. */
export function storeLower(lower: DenseMatrix, triangle: Triangle, target: DenseMatrix): void {
  if (triangle === 'lower') copyInto(lower, target, 'lower')
  else copyAdjoint(lower, 'lower', target)
}
