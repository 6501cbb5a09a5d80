/** Paige and Saunders' LSQR on A M⁻¹, written in the unknowns of A, so that it needs only N⁻¹ = M⁻¹ M⁻ᴴ. */
import { axpy, divide, norm, realDot, xpby } from '../vectors.ts'
import type { StopReason } from './interface.ts'
import type { Run } from './run.ts'

export function bidiagonalize(run: Run): StopReason | undefined {
  const { a, m, r: u, d, judge } = run
  const [image, z, p, v, w] = [run.take(u), run.take(), run.take(), run.take(), run.take()]
  // No Hermitian factor is near a rectangular A, so it stands for N ≈ Aᴴ A.
  const isNormal = !run.system.isPreconditioned || (m.hermitian && a.rows !== a.cols)
  const goal = Math.max(run.system.tolerance / 2, Number.EPSILON)

  /** α p = Aᴴ u − β p and v = N⁻¹ p, where pᴴ v = 1. Gives α, which is NaN if N is not definite. */
  const extend = (beta: number): number => {
    a.applyAdjoint(u, z)
    judge.matrixNorm = Math.max(judge.matrixNorm, norm(z))
    xpby(z, -beta, p)
    if (!isNormal) m.applyAdjoint(p, z)
    m.apply(isNormal ? p : z, v)
    const alpha = isNormal ? Math.sqrt(realDot(p, v)) : norm(z)
    if (alpha > 0) {
      divide(p, alpha)
      divide(v, alpha)
    }
    return alpha
  }

  let alpha = extend(0)
  let [rhoBar, phiBar] = [alpha, 1]
  w.set(v)
  while (alpha > 0) {
    a.apply(v, image)
    xpby(image, -alpha, u)
    const beta = norm(u)
    if (beta > 0) divide(u, beta)
    alpha = extend(beta)
    const rho = Math.hypot(rhoBar, beta)
    const c = rhoBar / rho
    const s = beta / rho
    axpy((c * phiBar) / rho, w, d)
    xpby(v, (-s * alpha) / rho, w)
    rhoBar = -c * alpha
    phiBar *= s
    // ‖Aᴴ r‖ = ‖r‖ |ρ̄| ‖p‖
    if (!run.step(phiBar) || Math.abs(rhoBar) * norm(p) <= goal * judge.matrixNorm) return
  }
  return isNormal && realDot(p, v) < 0 ? 'indefinite-preconditioner' : 'breakdown'
}
