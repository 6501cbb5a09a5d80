import type { DType, Operand } from '@cholla/core'
import type { PromotedResult } from '@cholla/sparse'
import type { LinearFunction, LinearOperator } from '../operator.ts'
import type { Preconditioner } from './preconditioner.ts'

/** The options that every Krylov method takes. */
export interface KrylovOptions {
  /** The goal for ‖b − A x‖₂ / ‖b‖₂. By default 10⁻⁸, or 10⁻⁴ for a matrix in single precision. */
  tolerance?: number
  /** By default twice the number of unknowns, and at least 1000. */
  maxIterations?: number
  preconditioner?: Preconditioner
  /** The first iterate, in the form of x. By default zero. */
  start?: Operand
}

/** The options of `gmres`. */
export interface GmresOptions extends KrylovOptions {
  /** The iterations between restarts, each of which keeps one vector. By default 50. `Infinity` never restarts. */
  restart?: number
}

/** The options of `bicgstabl`. */
export interface BicgstablOptions extends KrylovOptions {
  /** ℓ, the steps of BiCG in one iteration, from 1 to 8. By default 2. */
  degree?: number
}

/** Why a method stopped. With the first three it has converged. */
export type StopReason =
  | 'converged'
  | 'least-squares'
  | 'zero-right-hand-side'
  | 'max-iterations'
  | 'stagnation'
  | 'breakdown'
  | 'divergence'
  | 'indefinite-matrix'
  | 'indefinite-preconditioner'

/** Where a Krylov method has stopped. Look at `converged` before you use x. */
export interface KrylovResult<X> {
  /** The best iterate, which is always finite. */
  readonly x: X
  /** Whether `x` itself, and not just the method's recurrence, meets the tolerance. */
  readonly converged: boolean
  readonly reason: StopReason
  readonly iterations: number
  /** ‖b − A x‖₂ / ‖b‖₂, computed from `x`. */
  readonly residual: number
  /** That ratio at the start and after each iteration, as the method's recurrence gives it. */
  readonly history: Float64Array
}

/** Where `lsqr` has stopped. */
export interface LsqrResult<X> extends KrylovResult<X> {
  /** ‖Aᴴ r‖₂ / (‖A‖₂ ‖r‖₂) for r = b − A x, computed from `x` and from a lower bound on ‖A‖₂. */
  readonly normalResidual: number
}

/**
 * Solves A x = b for one right-hand side. A bare function is a square operator, which is complex only if `b` is a
 * complex matrix.
 */
export type KrylovMethod<Options = KrylovOptions> = <B extends Operand, D extends DType = 'float64'>(
  a: LinearOperator<D> | LinearFunction,
  b: B,
  options?: Options,
) => KrylovResult<PromotedResult<B, D>>
