import type { DType, Operand } from '@cholla/core'
import { checkFinite, checkOptionKeys, checkSquare } from '@cholla/core/internal'
import type { Block } from '@cholla/refine'
import type { PromotedResult } from '@cholla/sparse'
import { narrowResult, widenOperand } from '@cholla/sparse/internal'
import { type AnyMatrix, checkAnyMatrix } from './formats.ts'
import {
  checkPrecision,
  prepareFor,
  SOLVE_KEYS,
  type SolveOptions,
  type SquareOptions,
  squareOptions,
} from './options.ts'
import { solveRectangular } from './rectangular.ts'
import type { Solution } from './solution.ts'
import { SquareSolver } from './square/solver.ts'

/**
 * Solves A x = b: picks a method, factors `a`, refines x until its backward error is at rounding level, and reports any
 * doubt. Packed, RFP, hybrid and band matrices must be positive definite. A dense or sparse one may be of any kind:
 *
 * - Diagonal, triangular or permuted triangular: substitution. Banded: Cholesky or LU within the band.
 * - Hermitian (if real, symmetric): Cholesky, or LDLᴴ if it is not positive definite. Complex symmetric: LDLᵀ.
 *   With zero pivots, a consistent system is solved with a warning, and an inconsistent one throws `SINGULAR`.
 * - Otherwise square: LU, or QR in the rare case that pivot growth defeats refinement. A zero pivot throws `SINGULAR`.
 * - Not square: QR, without refinement. x makes ‖b − Ax‖₂ least, and is the shortest such x if there are many.
 */
export function solve<D extends DType, B extends Operand>(
  a: AnyMatrix<D>,
  b: B,
  options: SolveOptions = {},
): Solution<PromotedResult<B, D>> {
  checkOptionKeys(options, SOLVE_KEYS, 'solve')
  checkAnyMatrix(a)
  checkPrecision(a, options.precision)
  prepareFor(a, options)
  const rhs = widenOperand('b', b, a.dtype, a.rows)
  checkFinite('b', rhs)
  const isRectangular =
    (a.format === 'dense' || a.format === 'csc') && a.rows !== a.cols && options.triangle === undefined
  if (isRectangular && options.factor !== undefined) checkSquare('A, to go with a factor,', a)
  const solution = isRectangular ? solveRectangular(a, rhs, options) : solveSquare(a, rhs, squareOptions(options))
  options.onProgress?.({ phase: 'solve', fraction: 1 })
  return { ...solution, x: narrowResult(b, a.dtype, solution.x) }
}

function solveSquare(a: AnyMatrix, b: Block, options: SquareOptions): Solution<Block> {
  const solver = new SquareSolver(a, options)
  try {
    return solver.solve(b)
  } finally {
    solver.close()
  }
}
