/** Work space that every thread of a call can reach. */
import type { DenseMatrix, DType, Triangle, Values } from '@cholla/core'
import { copyInto, view } from '@cholla/core/internal'
import { allocateFor, type Execution } from '../execution.ts'
import { copyAdjoint } from './hermitian.ts'

/** Compact zeros. */
export function workMatrix<D extends DType>(
  execution: Execution,
  dtype: D,
  rows: number,
  cols: number,
): DenseMatrix<D> {
  return view(dtype, rows, cols, allocateFor(execution, rows * cols) as Values<D>)
}

/** Zeros in the shape of `a`. */
export function workLike<D extends DType>(execution: Execution, { dtype, rows, cols }: DenseMatrix<D>): DenseMatrix<D> {
  return workMatrix(execution, dtype, rows, cols)
}

/** A compact copy of `a`, or of one triangle with zeros in the other. */
export function workCopy<D extends DType>(
  execution: Execution,
  a: DenseMatrix<D>,
  triangle?: Triangle,
): DenseMatrix<D> {
  const work = workLike(execution, a)
  copyInto(a, work, triangle)
  return work
}

/** A copy of one triangle of `a` as a lower one, with zeros above. */
export function lowerCopy(execution: Execution, a: DenseMatrix, triangle: Triangle): DenseMatrix {
  const copy = workLike(execution, a)
  if (triangle === 'lower') copyInto(a, copy, 'lower')
  else copyAdjoint(a, 'upper', copy)
  return copy
}

/** The reverse of `lowerCopy`. */
export function storeLower(lower: DenseMatrix, triangle: Triangle, target: DenseMatrix): void {
  if (triangle === 'lower') copyInto(lower, target, 'lower')
  else copyAdjoint(lower, 'lower', target)
}
