import { ChollaError } from '@cholla/core'
import { isAllFinite, isSingle } from '@cholla/core/internal'
import type { Operator } from '../operator.ts'
import { axpy, divide, newVector, norm, scale, xpby } from '../vectors.ts'
import { inRange, type System } from './system.ts'

/** The true residuals of an iterate: ‖r‖ / ‖b‖, and for least squares ‖Aᴴ r‖ / (‖A‖ ‖r‖), which is otherwise infinite. */
export interface Quality {
  readonly residual: number
  readonly normal: number
}

/** Residuals that differ by less than this part count as equal: no progress lies between them. */
const SAME = 1e-6

/** A residual is rounding, and says nothing of x, if to compute it in another way changes it by this part of b. */
const NOISE = 1e-3

/** Measures iterates against the caller's own system, and keeps the best in `system.x`. */
export class Judge {
  /** A and M⁻¹, scaled into range, as the methods use them. */
  readonly a: ReturnType<typeof inRange>
  readonly m: Operator
  /** The residual of the best iterate, as a unit vector. */
  readonly direction: Float64Array
  best: Quality
  /** A lower bound on the norm of `a`, for least squares. */
  matrixNorm = 0
  readonly #system: System
  readonly #r: Float64Array
  readonly #work: Float64Array

  constructor(system: System) {
    const { a, m, b, bNorm, x, leastSquares } = system
    this.#system = system
    this.#r = newVector(b.length)
    const work = newVector(x.data.length)
    this.#work = work
    divide(b, bNorm, this.#r)
    ;(leastSquares ? a.applyAdjoint : a.apply)(this.#r, work)
    const gain = norm(work)
    this.a = inRange(a, gain)
    const probe = newVector(work.length)
    if (leastSquares && gain > 0 && gain < Infinity) divide(work, gain, probe)
    else probe.set(leastSquares ? work.fill(1) : this.#r)
    m.apply(probe, work)
    this.m = inRange(m, norm(work))
    this.best = this.#measure(x.data)
    this.direction = this.#r.slice()
    if (this.best.residual === Infinity) {
      throw new ChollaError('NON_FINITE', 'The residual of start overflows. Leave start out, or scale the problem')
    }
  }

  get hasConverged(): boolean {
    return Math.min(this.best.residual, this.best.normal) <= this.#system.tolerance
  }

  /** Rounds `x` to the caller's precision, and keeps it if it is the best so far. Gives its residual. */
  offer(x: Float64Array): number {
    const { best } = this
    const { tolerance, leastSquares } = this.#system
    const quality = this.#measure(x)
    const { residual, normal } = quality
    // Near a least-squares solution the residual hardly changes, so the normal equations decide.
    const isTie = leastSquares && Math.abs(residual - best.residual) <= SAME * best.residual
    if (residual <= tolerance || (isTie ? normal < best.normal : residual < best.residual)) {
      this.best = quality
      this.#system.x.data.set(x)
      this.direction.set(this.#r)
    }
    return residual
  }

  hasImprovedOn({ residual, normal }: Quality): boolean {
    return this.best.residual < (1 - SAME) * residual || this.best.normal < (1 - SAME) * normal
  }

  /** Leaves the direction of the residual in `#r`. */
  #measure(x: Float64Array): Quality {
    const { a, b, bNorm, tolerance, leastSquares } = this.#system
    const r = this.#r
    const work = this.#work
    if (isSingle(a.dtype)) for (let k = 0; k < x.length; k++) x[k] = Math.fround(x[k])
    a.apply(x, r)
    xpby(b, -1, r)
    const size = norm(r)
    const residual = size / bNorm
    if (!(residual < Infinity && isAllFinite(x)) || (residual <= tolerance && !this.#isRepeatable(x))) {
      return { residual: Infinity, normal: Infinity }
    }
    if (size > 0) divide(r, size)
    if (!leastSquares) return { residual, normal: Infinity }
    this.a.applyAdjoint(r, work)
    const image = norm(work)
    this.matrixNorm = Math.max(this.matrixNorm, image)
    return { residual, normal: image === 0 ? 0 : image / this.matrixNorm }
  }

  /** On a singular system x can grow until its residual is all rounding, which may vanish by chance. */
  #isRepeatable(x: Float64Array): boolean {
    const { a, b, bNorm, tolerance } = this.#system
    const image = newVector(b.length)
    scale(Math.SQRT1_2, x, this.#work)
    a.apply(this.#work, image)
    axpy(-Math.SQRT1_2, b, image)
    return norm(image) / bNorm <= tolerance + NOISE
  }
}
