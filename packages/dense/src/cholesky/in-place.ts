/** Cholesky factorization and solve on the caller's own storage. */
import { ChollaError, type DenseMatrix, type DType, type Triangle } from '@cholla/core'
import {
  checkChoice,
  checkDense,
  checkFinite,
  checkSquare,
  copyInto,
  invalidArgument,
  TRIANGLES,
  view,
  widthOf,
} from '@cholla/core/internal'
import { allocateFor, type ExecutionOptions, executionFor, scaledTo } from '../execution.ts'
import { copyAdjoint, readHermitian } from '../hermitian.ts'
import { choleskyFlops, factorLower } from './factor-lower.ts'
import { solveFactored } from './solve.ts'

export interface TriangleOptions extends ExecutionOptions {
  /** The triangle that holds the matrix or its factor, by default `'lower'`. The other is neither read nor written. */
  triangle?: Triangle
}

function triangleOf({ triangle = 'lower' }: TriangleOptions): Triangle {
  checkChoice('triangle', triangle, TRIANGLES)
  return triangle
}

/**
 * Overwrites a triangle of the positive definite `a` with L, where A = L Lᴴ, or with U = Lᴴ.
 * It works on a copy of that triangle, so after a failure `a` is as it was.
 */
export function potrf(a: DenseMatrix, options: TriangleOptions = {}): void {
  checkDense('A', a)
  checkSquare('A', a)
  const { dtype, rows: n } = a
  const execution = scaledTo(executionFor(dtype, options), choleskyFlops(dtype, n))
  const triangle = triangleOf(options)
  const work = view(dtype, n, n, allocateFor(execution, n * n))
  readHermitian(a, triangle, work)
  factorLower(execution, work)
  if (triangle === 'lower') copyInto(work, a, 'lower')
  else copyAdjoint(work, 'lower', a)
}

/** Overwrites `b` with A⁻¹ B, given the factor that `potrf` left. */
export function potrs<D extends DType>(
  factor: DenseMatrix<D>,
  b: DenseMatrix<NoInfer<D>>,
  options: TriangleOptions = {},
): void {
  checkDense('factor', factor)
  checkSquare('factor', factor)
  checkDense('B', b)
  if (b.dtype !== factor.dtype) throw invalidArgument('B.dtype', `'${factor.dtype}', as the factor's is`, b.dtype)
  if (b.rows !== factor.rows) throw invalidArgument('B.rows', `${factor.rows}, the order of the factor`, b.rows)
  const execution = executionFor(factor.dtype, options)
  const triangle = triangleOf(options)
  checkFinite('factor', factor, triangle)
  checkPositiveDiagonal(factor)
  checkFinite('B', b)
  solveFactored(execution, factor, triangle, b)
}

function checkPositiveDiagonal({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0, at = width * offset; j < n; j++, at += width * (ld + 1)) {
    if (data[at] > 0 && (width === 1 || data[at + 1] === 0)) continue
    const message = `factor is no Cholesky factor: its diagonal entry ${j} (counting from 0) is not real and positive`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
}
