/** Cholesky factorization, and the uses of its factor, on the caller's own storage. */

import type { DenseMatrix, Determinant, DType, Triangle, Values } from '@cholla/core'
import {
  asColumns,
  checkFinite,
  checkSquare,
  copyInto,
  copyOf,
  invalidArgument,
  notPositiveDefinite,
} from '@cholla/core/internal'
import {
  checkColumns,
  checkConforms,
  checkPositiveDiagonal,
  checkTriangleCall,
  TRIANGLE_KEYS,
  type TriangleCall,
} from '../arguments.ts'
import { type ExecutionOptions, scaledTo } from '../execution.ts'
import { reciprocalCondition } from '../factor/condition.ts'
import { checkHermitian, readHermitian } from '../matrix/hermitian.ts'
import { checkInRange } from '../matrix/range.ts'
import { storeLower, workCopy, workLike } from '../matrix/work.ts'
import { choleskyDeterminant } from './determinant.ts'
import { choleskyFlops, eliminate } from './factor-lower.ts'
import { diagonalOf, scaledToSolve, triangleReader } from './full-storage.ts'
import type { ErrorBounds } from './interface.ts'
import { invertFactored } from './inverse.ts'
import { refineInPlace } from './refine.ts'
import { estimateFactoredNorm, solveFactored } from './solve.ts'

/** The options of an in-place routine that works on one triangle. */
export interface TriangleOptions extends ExecutionOptions {
  /** The triangle that holds the matrix or its factor, by default `'lower'`. The other is neither read nor written. */
  triangle?: Triangle
}

/** The options of `potrf`. */
export interface PotrfOptions extends TriangleOptions {
  /**
   * Stops after this many pivots, by default all. The leading columns then hold L₁₁ and L₂₁ (or the leading rows their
   * adjoints), and the trailing triangle holds the Schur complement A₂₂ − L₂₁ L₂₁ᴴ. Only A₁₁ must be positive definite.
   */
  pivots?: number
}

/** The options of `pocon`. */
export interface PoconOptions extends TriangleOptions {
  /** ‖A‖₁, taken before `potrf` overwrote A. Without it, it is estimated from the factor. */
  norm?: number
}

/**
 * Overwrites a triangle of the positive definite `a` with L, where A = L Lᴴ, or with U = Lᴴ.
 * It works on a copy of that triangle, so after a failure `a` is as it was.
 */
export function potrf(a: DenseMatrix, options: PotrfOptions = {}): void {
  const { execution, triangle } = settingsFor('A', a, options, ['pivots', ...TRIANGLE_KEYS])
  const { pivots = a.rows } = options
  if (!Number.isInteger(pivots) || pivots < 0 || pivots > a.rows) {
    throw invalidArgument('pivots', `a whole number from 0 to ${a.rows}`, pivots)
  }
  const work = workLike(execution, a)
  readHermitian(a, triangle, work)
  const { failed } = eliminate(execution, work, pivots)
  if (failed >= 0) throw notPositiveDefinite(failed)
  if (pivots < a.rows) checkInRange('Schur complement', work)
  storeLower(work, triangle, a)
}

/** Overwrites `rhs`, a matrix or a typed array, with A⁻¹ B, given the factor that `potrf` left. */
export function potrs<D extends DType>(
  factor: DenseMatrix<D>,
  rhs: DenseMatrix<NoInfer<D>> | Values<NoInfer<D>>,
  options: TriangleOptions = {},
): void {
  const settings = checkedFactor(factor, options)
  const b = asColumns<D>(rhs, factor.dtype)
  checkColumns('B', b, factor)
  const execution = scaledToSolve(settings.execution, b)
  const { triangle } = settings
  const x = workCopy(execution, b)
  solveFactored(execution, execution.threads === 1 ? factor : workCopy(execution, factor, triangle), triangle, x)
  checkInRange('solution', x)
  copyInto(x, b)
}

/** Overwrites the factor that `potrf` left with the same triangle of A⁻¹. After a failure it is as it was. */
export function potri(factor: DenseMatrix, options: TriangleOptions = {}): void {
  const { execution, triangle } = checkedFactor(factor, options)
  const work = workCopy(execution, factor, triangle)
  invertFactored(execution, work, triangle)
  checkInRange('inverse', work)
  copyInto(work, factor, triangle)
}

/** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), given the factor that `potrf` left. */
export function pocon(factor: DenseMatrix, options: PoconOptions = {}): number {
  const { execution, triangle } = checkedFactor(factor, options, ['norm', ...TRIANGLE_KEYS])
  const { dtype, rows: n } = factor
  const { norm } = options
  if (norm !== undefined && (typeof norm !== 'number' || !(norm > 0 || (norm === 0 && n === 0)))) {
    throw invalidArgument('norm', 'a positive number', norm)
  }
  const solve = (x: DenseMatrix): void => solveFactored(execution, factor, triangle, x)
  return reciprocalCondition(dtype, n, norm ?? estimateFactoredNorm(execution, factor, triangle), solve)
}

/** The determinant of A, given the factor that `potrf` left. */
export function podet(factor: DenseMatrix, options: TriangleOptions = {}): Determinant {
  checkedFactor(factor, options)
  return choleskyDeterminant(factor.rows, (j) => diagonalOf(factor, j))
}

/**
 * Improves the `solution` of A X = B in place, with residuals in twice the double precision, and bounds its error.
 * `a` is the matrix itself and `factor` what `potrf` made of a copy, both in the same triangle.
 */
export function porfs<D extends DType>(
  a: DenseMatrix<D>,
  factor: DenseMatrix<NoInfer<D>>,
  rhs: DenseMatrix<NoInfer<D>> | Values<NoInfer<D>>,
  solution: DenseMatrix<NoInfer<D>> | Values<NoInfer<D>>,
  options: TriangleOptions = {},
): ErrorBounds {
  const { execution, triangle } = checkedFactor(factor, options)
  const [b, x] = [asColumns<D>(rhs, factor.dtype), asColumns<D>(solution, factor.dtype)]
  checkConforms('A', a, factor)
  checkSquare('A', a)
  checkHermitian(a, triangle)
  checkColumns('B', b, factor)
  checkColumns('X', x, factor)
  if (x.cols !== b.cols) throw invalidArgument('X.cols', `${b.cols}, as B has`, x.cols)
  const work = copyOf(x)
  const solve = (block: DenseMatrix): void => solveFactored(execution, factor, triangle, block)
  const bounds = refineInPlace(triangleReader(a, triangle), solve, copyOf(b), work)
  copyInto(work, x)
  return bounds
}

function settingsFor(name: string, a: DenseMatrix, options: TriangleOptions, keys: readonly string[]): TriangleCall {
  const { execution, triangle } = checkTriangleCall(name, a, options, keys)
  return { execution: scaledTo(execution, choleskyFlops(a.dtype, a.rows)), triangle }
}

function checkedFactor(factor: DenseMatrix, options: TriangleOptions, keys = TRIANGLE_KEYS): TriangleCall {
  const settings = settingsFor('factor', factor, options, keys)
  checkFinite('factor', factor, settings.triangle)
  checkPositiveDiagonal(factor)
  return settings
}
