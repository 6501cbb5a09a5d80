/** The arguments of a Krylov method, checked and brought into range. */
import { ChollaError, type Operand } from '@cholla/core'
import {
  checkCount,
  checkFinite,
  checkOptionKeys,
  checkSquare,
  copyOperand,
  isComplex,
  isList,
  isSingle,
} from '@cholla/core/internal'
import { type DoubleMatrix, widenOperand } from '@cholla/sparse/internal'
import { checkAmount } from '../arguments.ts'
import {
  asComplex,
  type LinearFunction,
  type LinearOperator,
  type Operator,
  operatorOf,
  refuseWithoutAdjoint,
} from '../operator.ts'
import type { Apply } from '../products.ts'
import { newVector, norm, scale } from '../vectors.ts'
import type { KrylovOptions } from './interface.ts'
import { preconditionerOf } from './preconditioner.ts'

/** What a method asks of its arguments. */
export interface Needs {
  readonly name: string
  /** Its own option. */
  readonly option?: string
  readonly adjoint?: boolean
  readonly leastSquares?: boolean
}

export interface System {
  readonly a: Operator
  /** M⁻¹ */
  readonly m: Operator
  readonly isPreconditioned: boolean
  readonly b: Float64Array
  readonly bNorm: number
  /** A copy of the start, which becomes the result. */
  readonly x: DoubleMatrix
  readonly tolerance: number
  readonly maxIterations: number
  readonly leastSquares: boolean
}

export function systemOf(
  needs: Needs,
  given: LinearOperator | LinearFunction,
  b: Operand,
  options: KrylovOptions,
): System {
  const { name, option, adjoint, leastSquares = false } = needs
  checkOptionKeys(options, ['tolerance', 'maxIterations', 'preconditioner', 'start', ...(option ? [option] : [])], name)
  const operator = operatorOf('A', typeof given === 'function' ? shapedLike(b, given) : given)
  if (!leastSquares) checkSquare(`A, for any method but lsqr,`, operator)
  const rhs = oneColumn('b', widenOperand('b', b, operator.dtype, operator.rows))
  const a = isComplex(rhs.dtype) ? asComplex(operator) : operator
  const { start = newVector(a.width * a.cols), preconditioner } = options
  const { tolerance = isSingle(a.dtype) ? 1e-4 : 1e-8, maxIterations = Math.max(1000, 2 * a.cols) } = options
  checkAmount('tolerance', tolerance)
  checkCount('maxIterations', maxIterations)
  const m = preconditionerOf(preconditioner, a, needs.leastSquares)
  if (adjoint && !a.hasAdjoint) refuseWithoutAdjoint('A')
  if (adjoint && !m.hasAdjoint) refuseWithoutAdjoint('preconditioner')
  const x = oneColumn('start', copyOperand('start', start, rhs.dtype, a.cols))
  const bNorm = norm(rhs.data)
  if (bNorm === Infinity) throw new ChollaError('NON_FINITE', 'The norm of b overflows. Scale the problem')
  const isPreconditioned = preconditioner !== undefined
  return { a, m, isPreconditioned, b: rhs.data, bNorm, x, tolerance, maxIterations, leastSquares }
}

/** If `b` is no vector or matrix, its own check says so later. */
function shapedLike(b: Operand, apply: LinearFunction): LinearOperator {
  if (isList(b)) return { rows: b.length, apply }
  return { rows: b?.rows ?? 0, dtype: isComplex(b?.dtype) ? 'complex128' : 'float64', apply }
}

function oneColumn(name: string, operand: DoubleMatrix): DoubleMatrix {
  checkFinite(name, operand)
  if (operand.cols === 1) return operand
  throw new ChollaError('INVALID_ARGUMENT', `${name} must have one column, got ${operand.cols}. Solve for each in turn`)
}

/** Within 2 to this power of 1, an operator's gain lets no product of a method overflow. */
const SAFE_EXPONENT = 50

/**
 * half² · `op`, with a power of two that brings into range the `gain` of `op` on a unit vector. One half goes before
 * the product and one after, so that neither its argument nor its result overflows or underflows.
 */
export function inRange(op: Operator, gain: number): Operator & { readonly half: number } {
  const exponent = gain === 0 ? 0 : Math.log2(gain < Infinity ? gain : Number.MAX_VALUE)
  if (Math.abs(exponent) <= SAFE_EXPONENT) return { ...op, half: 1 }
  const half = 2 ** -Math.round(exponent / 2)
  const scaled = (apply: Apply, entries: number): Apply => {
    const copy = newVector(op.width * entries)
    return (x, y) => {
      scale(half, x, copy)
      apply(copy, y)
      scale(half, y)
    }
  }
  return { ...op, half, apply: scaled(op.apply, op.cols), applyAdjoint: scaled(op.applyAdjoint, op.rows) }
}
