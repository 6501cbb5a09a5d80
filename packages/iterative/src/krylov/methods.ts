/** The eleven methods, in one calling convention. */
import type { DType, Operand } from '@cholla/core'
import { invalidArgument } from '@cholla/core/internal'
import type { PromotedResult } from '@cholla/sparse'
import { narrowResult } from '@cholla/sparse/internal'
import type { LinearFunction, LinearOperator } from '../operator.ts'
import { generalizedResidual } from './gmres.ts'
import { conjugateGradients, minimumResidual, symmetricLq } from './hermitian.ts'
import type { BicgstablOptions, GmresOptions, KrylovMethod, KrylovOptions, LsqrResult } from './interface.ts'
import { bidiagonalize } from './lsqr.ts'
import { type Recurrence, Run } from './run.ts'
import { type Needs, systemOf } from './system.ts'
import { biconjugateGradients, plainMoves, smoothedMoves, squaredGradients, stabilizedGradients } from './two-sided.ts'

/** Longer cycles converge more surely, and their orthogonalisation soon costs more than all else. */
const RESTART = 50

/** The powers of A in BiCGstab(ℓ) lose their independence beyond this. */
const MAX_DEGREE = 8

/** Conjugate gradients, for a Hermitian positive definite A and preconditioner. */
export const pcg: KrylovMethod = (a, b, options) => iterate({ name: 'pcg' }, conjugateGradients, a, b, options)

/** Minimum residuals, for a Hermitian A, definite or not, and a positive definite preconditioner. */
export const minres: KrylovMethod = (a, b, options) => iterate({ name: 'minres' }, minimumResidual, a, b, options)

/** Symmetric LQ, for a Hermitian A, definite or not, and a positive definite preconditioner. */
export const symmlq: KrylovMethod = (a, b, options) => iterate({ name: 'symmlq' }, symmetricLq, a, b, options)

/** Generalised minimum residuals, restarted, for any square A. `iterations` counts the steps of all cycles. */
export const gmres: KrylovMethod<GmresOptions> = (a, b, options) => {
  const restart = wholeNumber('restart', options?.restart, RESTART, Infinity)
  return iterate({ name: 'gmres', option: 'restart' }, (run) => generalizedResidual(run, restart), a, b, options)
}

/** Biconjugate gradients, for any square A. It needs the adjoints of A and of the preconditioner. */
export const bicg: KrylovMethod = (a, b, options) =>
  iterate({ name: 'bicg', adjoint: true }, (run) => biconjugateGradients(run, plainMoves(run)), a, b, options)

/** Quasi-minimal residuals, without look-ahead, for any square A. It needs the adjoints of A and of the preconditioner. */
export const qmr: KrylovMethod = (a, b, options) =>
  iterate({ name: 'qmr', adjoint: true }, (run) => biconjugateGradients(run, smoothedMoves(run)), a, b, options)

/** Conjugate gradients squared, for any square A. An iteration takes two products. */
export const cgs: KrylovMethod = (a, b, options) =>
  iterate({ name: 'cgs' }, (run) => squaredGradients(run, plainMoves(run)), a, b, options)

/** Transpose-free quasi-minimal residuals, for any square A. An iteration takes two products. */
export const tfqmr: KrylovMethod = (a, b, options) =>
  iterate({ name: 'tfqmr' }, (run) => squaredGradients(run, smoothedMoves(run)), a, b, options)

/** Stabilised biconjugate gradients, for any square A. An iteration takes two products. */
export const bicgstab: KrylovMethod = (a, b, options) =>
  iterate({ name: 'bicgstab' }, (run) => stabilizedGradients(run, 1), a, b, options)

/** BiCGstab(ℓ), for any square A, even one with eigenvalues near the imaginary axis. An iteration takes 2ℓ products. */
export const bicgstabl: KrylovMethod<BicgstablOptions> = (a, b, options) => {
  const degree = wholeNumber('degree', options?.degree, 2, MAX_DEGREE)
  return iterate({ name: 'bicgstabl', option: 'degree' }, (run) => stabilizedGradients(run, degree), a, b, options)
}

/**
 * Minimises ‖b − A x‖₂ for an A of any shape and rank. It has converged when `residual` or `normalResidual` meets the
 * tolerance. It needs the adjoints of A and of the preconditioner.
 */
export function lsqr<B extends Operand, D extends DType = 'float64'>(
  a: LinearOperator<D> | LinearFunction,
  b: B,
  options?: KrylovOptions,
): LsqrResult<PromotedResult<B, D>> {
  return iterate({ name: 'lsqr', adjoint: true, leastSquares: true }, bidiagonalize, a, b, options)
}

/** `normalResidual` is there only for least squares. */
function iterate<B extends Operand, D extends DType>(
  needs: Needs,
  recurrence: Recurrence,
  a: LinearOperator<D> | LinearFunction,
  b: B,
  options: KrylovOptions = {},
): LsqrResult<PromotedResult<B, D>> {
  const system = systemOf(needs, a, b, options)
  const run = system.bNorm > 0 ? new Run(system) : undefined
  if (!run) system.x.data.fill(0)
  const reason = run?.solve(recurrence) ?? 'zero-right-hand-side'
  const history = Float64Array.from(run?.history ?? [0])
  return {
    x: narrowResult(b, system.a.dtype as D, system.x),
    converged: run?.judge.hasConverged ?? true,
    reason,
    iterations: history.length - 1,
    residual: run?.judge.best.residual ?? 0,
    ...(needs.leastSquares && { normalResidual: run?.judge.best.normal ?? 0 }),
    history,
  } as LsqrResult<PromotedResult<B, D>>
}

function wholeNumber(name: string, value: unknown, fallback: number, limit: number): number {
  if (value === undefined) return fallback
  if (typeof value === 'number' && value >= 1 && value <= limit && value === Math.floor(value)) return value
  throw invalidArgument(name, `a whole number from 1 to ${limit}`, value)
}
