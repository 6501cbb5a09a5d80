/**
 * The methods that stand on the two-sided Lanczos process. M⁻¹ acts on the right, so each carries the residual of A
 * itself.
 */
import type { Complex } from '@cholla/core'
import { conjugate, isRegular, negative, ONE, over, substituteBack, times } from '../scalars.ts'
import { axpy, divide, dot, norm, scale, xpby } from '../vectors.ts'
import type { StopReason } from './interface.ts'
import type { Run } from './run.ts'

/** Moves by α p, where q = A p, and gives the norm of the residual of d. */
type Move = (alpha: Complex, p: Float64Array, q: Float64Array) => number

export function plainMoves({ r, d }: Run): Move {
  return (alpha, p, q) => {
    axpy(alpha, p, d)
    axpy(negative(alpha), q, r)
    return norm(r)
  }
}

/**
 * d is the mean of the plain iterates, weighted by 1 / ‖r‖². That is their quasi-minimal residual, so it turns BiCG into
 * QMR and CGS into TFQMR (Zhou and Walker). The lags are what d and its residual have not yet taken of the moves.
 */
export function smoothedMoves(run: Run): Move {
  const { r, d } = run
  const [residual, lag, lagImage] = [run.take(r), run.take(), run.take()]
  let tau = 1
  return (alpha, p, q) => {
    axpy(negative(alpha), q, r)
    axpy(alpha, p, lag)
    axpy(alpha, q, lagImage)
    const size = norm(r)
    if (run.hasLost(size)) return size
    const cosine = tau / Math.hypot(tau, size)
    const weight = cosine * cosine
    tau = size * cosine
    axpy(weight, lag, d)
    axpy(-weight, lagImage, residual)
    scale(1 - weight, lag)
    scale(1 - weight, lagImage)
    return norm(residual)
  }
}

/** Fletcher's biconjugate gradients. */
export function biconjugateGradients(run: Run, move: Move): StopReason | undefined {
  const { a, m, r, width } = run
  const [shadow, z, p, shadowP, q] = [run.shadow(), run.take(), run.take(), run.take(), run.take()]
  for (let previous = ONE; ; ) {
    m.apply(r, z)
    const rho = dot(shadow, z, width)
    const beta = over(rho, previous)
    xpby(z, beta, p)
    m.applyAdjoint(shadow, z)
    xpby(z, conjugate(beta), shadowP)
    a.apply(p, q)
    const alpha = over(rho, dot(shadowP, q, width))
    if (!isRegular(alpha)) return 'breakdown'
    if (!run.step(move(alpha, p, q))) return
    a.applyAdjoint(shadowP, q)
    axpy(negative(conjugate(alpha)), q, shadow)
    previous = rho
  }
}

/** Sonneveld's conjugate gradients squared, in Freund's two half steps: along u, and along u − α v. */
export function squaredGradients(run: Run, move: Move): StopReason | undefined {
  const { a, m, r, width } = run
  const [shadow, u, v, z, q] = [run.shadow(), run.take(), run.take(), run.take(), run.take()]
  for (let previous = ONE; ; ) {
    const rho = dot(shadow, r, width)
    const beta = over(rho, previous)
    xpby(r, beta, u)
    xpby(q, beta, v)
    m.apply(u, z)
    a.apply(z, q)
    xpby(q, beta, v)
    const alpha = over(rho, dot(shadow, v, width))
    if (!isRegular(alpha)) return 'breakdown'
    let estimate = move(alpha, z, q)
    if (!run.isSmall(estimate)) {
      axpy(negative(alpha), v, u)
      m.apply(u, z)
      a.apply(z, q)
      estimate = move(alpha, z, q)
    }
    if (!run.step(estimate)) return
    previous = rho
  }
}

/**
 * Sleijpen and Fokkema's BiCGstab(ℓ), which for ℓ = 1 is van der Vorst's BiCGstab. With B = A M⁻¹, r[j] is Bʲ r and u[j]
 * is Bʲ u. M⁻¹ times each is carried too, so that d is always at hand.
 */
export function stabilizedGradients(run: Run, degree: number): StopReason | undefined {
  const { a, m, d, width } = run
  const shadow = run.shadow()
  const vectors = (length: number): Float64Array[] => Array.from({ length }, () => run.take())
  const [r, u, solvedR, solvedU] = [[run.r, ...vectors(degree)], vectors(degree + 1), vectors(degree), vectors(degree)]
  const fit = leastSquaresFit(degree, width)
  let [rho, alpha] = [ONE, ONE]
  do {
    for (let j = 0; j < degree; j++) {
      const next = dot(shadow, r[j], width)
      const beta = negative(times(alpha, over(next, rho)))
      rho = next
      for (let i = 0; i <= j; i++) xpby(r[i], beta, u[i])
      for (let i = 0; i < j; i++) xpby(solvedR[i], beta, solvedU[i])
      m.apply(u[j], solvedU[j])
      a.apply(solvedU[j], u[j + 1])
      alpha = over(rho, dot(shadow, u[j + 1], width))
      if (!isRegular(alpha)) return stopWithin(run, j, 'breakdown')
      axpy(alpha, solvedU[0], d)
      for (let i = 0; i <= j; i++) axpy(negative(alpha), u[i + 1], r[i])
      for (let i = 0; i < j; i++) axpy(negative(alpha), solvedU[i + 1], solvedR[i])
      if (run.isSmall(norm(r[0]))) return stopWithin(run, j + 1)
      m.apply(r[j], solvedR[j])
      a.apply(solvedR[j], r[j + 1])
    }
    const gamma = fit(r)
    if (!gamma) return stopWithin(run, degree, 'breakdown')
    for (let j = 1; j <= degree; j++) {
      axpy(gamma[j], solvedR[j - 1], d)
      axpy(negative(gamma[j]), u[j], u[0])
    }
    rho = negative(times(gamma[degree], rho))
  } while (run.step(norm(r[0])))
  return undefined
}

/** An iteration counts if any of its steps was taken. */
function stopWithin(run: Run, steps: number, reason?: StopReason): StopReason | undefined {
  if (steps > 0) run.step(norm(run.r))
  return reason
}

/** The γ that minimise ‖r[0] − Σ γ[j] r[j]‖, by modified Gram-Schmidt. It leaves that in r[0], and spoils the others. */
function leastSquaresFit(degree: number, width: 1 | 2): (r: Float64Array[]) => Complex[] | undefined {
  const triangle = Array.from({ length: degree + 1 }, (): Complex[] => [])
  const gamma = triangle[0]
  return (r) => {
    const project = (i: number, j: number): void => {
      triangle[j][i] = dot(r[i], r[j], width)
      axpy(negative(triangle[j][i]), r[i], r[j])
    }
    for (let j = 1; j <= degree; j++) {
      for (let i = 1; i < j; i++) project(i, j)
      triangle[j][j] = { re: norm(r[j]), im: 0 }
      if (!isRegular(triangle[j][j])) return undefined
      divide(r[j], triangle[j][j].re)
    }
    for (let i = 1; i <= degree; i++) project(i, 0)
    return substituteBack(triangle, gamma, 1, degree + 1)
  }
}
