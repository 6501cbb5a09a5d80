/** What the routines that change or differentiate a caller's factor share. They all work on lower triangles. */
import { ChollaError, type DenseMatrix, type Triangle } from '@cholla/core'
import { checkChoice, checkDense, checkSquare, copyInto, TRIANGLES, view, widthOf } from '@cholla/core/internal'
import type { TriangleOptions } from '../cholesky/in-place.ts'
import { allocateFor, type Execution, executionFor } from '../execution.ts'
import { copyAdjoint } from '../hermitian.ts'
import { checkSquarable } from './range.ts'

export interface FactorCall {
  readonly execution: Execution
  readonly triangle: Triangle
}

/** Checks a factor as `potrf` leaves it, and the options that come with it. */
export function checkFactorCall(factor: DenseMatrix, options: TriangleOptions): FactorCall {
  checkDense('factor', factor)
  checkSquare('factor', factor)
  const execution = executionFor(factor.dtype, options)
  const { triangle = 'lower' } = options
  checkChoice('triangle', triangle, TRIANGLES)
  checkSquarable('factor', factor, triangle)
  checkPositiveDiagonal(factor)
  return { execution, triangle }
}

function checkPositiveDiagonal({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0, at = width * offset; j < n; j++, at += width * (ld + 1)) {
    if (data[at] > 0 && (width === 1 || data[at + 1] === 0)) continue
    const message = `factor is no Cholesky factor: its diagonal entry ${j} (counting from 0) is not real and positive`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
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
