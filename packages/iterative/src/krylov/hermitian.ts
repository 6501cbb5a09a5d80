/** The methods for a Hermitian A and a positive definite M. All their coefficients are real. */
import { axpy, norm, realDot, scale, xpby } from '../vectors.ts'
import type { StopReason } from './interface.ts'
import type { Run } from './run.ts'

/** Hestenes and Stiefel's conjugate gradients. */
export function conjugateGradients(run: Run): StopReason | undefined {
  const { a, m, r, d } = run
  const [z, p, q] = [run.take(), run.take(), run.take()]
  let previous = 1
  do {
    m.apply(r, z)
    const rho = realDot(r, z)
    if (rho <= 0) return 'indefinite-preconditioner'
    xpby(z, rho / previous, p)
    a.apply(p, q)
    const curvature = realDot(p, q)
    if (curvature <= 0) return 'indefinite-matrix'
    axpy(rho / curvature, p, d)
    axpy(-rho / curvature, q, r)
    previous = rho
  } while (run.step(norm(r)))
  return undefined
}

/** After a pivot below this part of ‖T‖, rounding may swamp the iterates, as it does on a singular system. */
const RISKY_PIVOT = 1e-6

/** The Lanczos process, and the plane rotations that make its tridiagonal T triangular (Paige and Saunders). */
class Lanczos {
  /** The latest two vectors, and M⁻¹ times them: qᴴ z = 1. */
  q: Float64Array
  z: Float64Array
  oldQ: Float64Array
  oldZ: Float64Array
  /** The latest column of the triangle is ε, δ, γ. Before its rotation, by c and s, γ was γ̄. */
  epsilon = 0
  delta = 0
  gamma = 0
  gammaBar = 0
  c = -1
  s = 0
  /** The least residual so far, in the norm of M⁻¹. */
  phi: number
  #beta: number
  #nextEpsilon = 0
  #deltaBar = 0
  #size = 0
  readonly #run: Run
  readonly #image: Float64Array

  constructor(run: Run) {
    this.#run = run
    this.q = run.take(run.r)
    ;[this.z, this.oldQ, this.oldZ, this.#image] = [run.take(), run.take(), run.take(), run.take()]
    this.phi = this.#beta = this.#normalize()
  }

  /** Takes a step, or tells why it cannot. */
  advance(): StopReason | undefined {
    if (this.#beta < 0) return 'indefinite-preconditioner'
    const { q, z, oldQ: next, oldZ, c, s } = this
    this.#run.a.apply(z, this.#image)
    xpby(this.#image, -this.#beta, next)
    const alpha = realDot(z, next)
    axpy(-alpha, q, next)
    this.q = next
    this.z = oldZ
    this.oldQ = q
    this.oldZ = z
    const beta = this.#normalize()
    if (beta < 0) return 'indefinite-preconditioner'
    this.#beta = beta
    this.epsilon = this.#nextEpsilon
    this.delta = c * this.#deltaBar + s * alpha
    this.gammaBar = s * this.#deltaBar - c * alpha
    this.#nextEpsilon = s * beta
    this.#deltaBar = -c * beta
    this.gamma = Math.hypot(this.gammaBar, beta)
    if (!(this.gamma > 0)) return 'breakdown'
    this.#size = Math.max(this.#size, Math.abs(alpha), beta)
    if (this.gamma < RISKY_PIVOT * this.#size) this.#run.check()
    this.c = this.gammaBar / this.gamma
    this.s = beta / this.gamma
    this.phi *= this.s
    return undefined
  }

  /** The norm that q had, or −1 if M gives it none. */
  #normalize(): number {
    const { q, z } = this
    this.#run.m.apply(q, z)
    const square = realDot(q, z)
    if (square <= 0) return square === 0 && realDot(q, q) === 0 ? 0 : -1
    const beta = Math.sqrt(square)
    scale(1 / beta, q)
    scale(1 / beta, z)
    return beta
  }
}

/** MINRES. It carries the residual itself, since φ is its 2-norm only without a preconditioner. */
export function minimumResidual(run: Run): StopReason | undefined {
  const { r, d } = run
  const lanczos = new Lanczos(run)
  const directions = [run.take(), run.take()]
  do {
    const before = lanczos.phi
    const end = lanczos.advance()
    if (end) return end
    const { epsilon, delta, gamma, c, s, phi } = lanczos
    const w = directions.reverse()[0]
    xpby(lanczos.oldZ, -epsilon, w)
    axpy(-delta, directions[1], w)
    scale(1 / gamma, w)
    axpy(c * before, w, d)
    scale(s * s, r)
    axpy(-phi * c, lanczos.q, r)
  } while (run.step(norm(r)))
  return undefined
}

/** SYMMLQ. Its own iterate always exists, and from it each step moves to that of conjugate gradients where there is one. */
export function symmetricLq(run: Run): StopReason | undefined {
  const { d } = run
  const lanczos = new Lanczos(run)
  const [iterate, wBar] = [run.take(), run.take(lanczos.z)]
  let [first, zeta, oldZeta, estimate] = [lanczos.phi, 0, 0, 1]
  do {
    const end = lanczos.advance()
    if (end) return end
    const { epsilon, delta, gamma, gammaBar, c, s, phi, q, z } = lanczos
    const rest = first - epsilon * oldZeta - delta * zeta
    if (Math.abs(c) > Math.sqrt(Number.EPSILON)) {
      d.set(iterate)
      axpy(rest / gammaBar, wBar, d)
      estimate = Math.abs(phi / c) * norm(q)
    }
    first = 0
    oldZeta = zeta
    zeta = rest / gamma
    axpy(zeta * c, wBar, iterate)
    axpy(zeta * s, z, iterate)
    scale(s, wBar)
    axpy(-c, z, wBar)
  } while (run.step(estimate))
  return undefined
}
