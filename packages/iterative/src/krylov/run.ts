/** What all the methods share: a method only runs its recurrence, and this restarts it until the true residual is small. */
import type { Operator } from '../operator.ts'
import { axpy, newVector, scale, type Width } from '../vectors.ts'
import type { StopReason } from './interface.ts'
import { Judge } from './judge.ts'
import type { System } from './system.ts'

/** Solves A d = r from d = 0 while `run.step` lets it. It gives a reason only if it cannot go on. */
export type Recurrence = (run: Run) => StopReason | undefined

/** The true residual is computed this often, which adds at most 4% to the products. */
const CHECK_INTERVAL = 25

/** A recurrence has drifted when the true residual is this many times its own. */
const DRIFT = 10

/** A residual that has grown this much has lost every digit of b. */
const DIVERGED = 1 / Number.EPSILON

/** This many cycles in a row without progress end a run. */
const PATIENCE = 3

/** Each cycle of a run solves for a correction to the best iterate, with the residual of that scaled to norm 1. */
export class Run {
  readonly a: Operator
  /** M⁻¹ */
  readonly m: Operator
  readonly width: Width
  /** The residual, which a method may overwrite, and the correction. */
  readonly r: Float64Array
  readonly d: Float64Array
  readonly history: number[]
  readonly system: System
  readonly judge: Judge
  readonly #pool: Float64Array[] = []
  #taken = 0
  /** The iterate from which this cycle started, and its relative residual. */
  readonly #origin: Float64Array
  #unit = 1
  #goal = 0
  #steps = 0
  /** The correction with the least estimate in this cycle. */
  readonly #saved: Float64Array
  #least = 1
  readonly #trial: Float64Array
  #hasDiverged = false
  #failures = 0
  #seed = 1

  constructor(system: System) {
    this.system = system
    this.judge = new Judge(system)
    this.a = this.judge.a
    this.m = this.judge.m
    this.width = system.a.width
    this.r = newVector(system.b.length)
    ;[this.d, this.#origin, this.#saved, this.#trial] = [0, 1, 2, 3].map(() => newVector(system.x.data.length))
    this.history = [this.judge.best.residual]
  }

  /** A vector of zeros, or a copy of `source`. Every cycle gets the same arrays, so it must ask in the same order. */
  take(source?: Float64Array, length: number = (source ?? this.d).length): Float64Array {
    this.#pool[this.#taken] ??= newVector(length)
    const vector = this.#pool[this.#taken++]
    if (source) vector.set(source)
    else vector.fill(0)
    return vector
  }

  /** The second start vector of a two-sided method: r, or after a cycle that failed with that, a pseudo-random one. */
  shadow(): Float64Array {
    const shadow = this.take(this.r)
    for (let k = 0; this.#failures > 0 && k < shadow.length; k++) {
      this.#seed = (48271 * this.#seed) % 2147483647
      shadow[k] = this.#seed / 2147483647 - 0.5
    }
    return shadow
  }

  /** Whether a residual of this norm ends the cycle. */
  isSmall(estimate: number): boolean {
    return estimate <= this.#goal
  }

  /** Whether a residual of this norm is beyond recovery. */
  hasLost(estimate: number): boolean {
    return !(estimate < DIVERGED && estimate * this.#unit < Infinity)
  }

  /**
   * Records an iteration whose residual has the norm `estimate`, and tells whether to go on. GMRES has not formed d
   * yet.
   */
  step(estimate: number, isFormed = true): boolean {
    this.#hasDiverged = this.hasLost(estimate)
    if (this.#hasDiverged) return false
    this.history.push(estimate * this.#unit)
    if (isFormed && estimate < this.#least) {
      this.#least = estimate
      this.#saved.set(this.d)
    }
    if (this.isSmall(estimate) || this.history.length > this.system.maxIterations) return false
    if (!isFormed || ++this.#steps % CHECK_INTERVAL !== 0) return true
    return this.check() <= DRIFT * estimate * this.#unit && !this.judge.hasConverged
  }

  /** Offers the iterate of a correction to the judge, and gives its true residual. */
  check(d: Float64Array = this.d): number {
    const { half } = this.judge.a
    const trial = this.#trial
    scale(half * this.#unit, d, trial)
    scale(half * this.system.bNorm, trial)
    axpy(1, this.#origin, trial)
    return this.judge.offer(trial)
  }

  solve(recurrence: Recurrence): StopReason {
    const { judge } = this
    const { tolerance, maxIterations } = this.system
    // A recurrence that met the tolerance where x did not must aim lower.
    let aim = tolerance
    let end: StopReason | undefined
    while (!judge.hasConverged) {
      if (end === 'indefinite-matrix' || end === 'indefinite-preconditioner') return end
      if (this.history.length > maxIterations) return 'max-iterations'
      if (this.#failures === PATIENCE) return end ?? 'stagnation'
      const before = judge.best
      end = this.#cycle(recurrence, aim)
      if (this.isSmall(this.#least)) aim /= 2
      this.#failures = judge.hasImprovedOn(before) ? 0 : this.#failures + 1
    }
    return judge.best.residual <= tolerance ? 'converged' : 'least-squares'
  }

  #cycle(recurrence: Recurrence, aim: number): StopReason | undefined {
    this.#origin.set(this.system.x.data)
    this.r.set(this.judge.direction)
    this.d.fill(0)
    this.#unit = this.judge.best.residual
    this.#goal = Math.max(aim / this.#unit, Number.EPSILON)
    this.#taken = this.#steps = 0
    this.#least = 1
    this.#hasDiverged = false
    const end = recurrence(this)
    const overflows = this.check() === Infinity
    if (!this.judge.hasConverged && this.#least < 1) this.check(this.#saved)
    return end ?? (this.#hasDiverged || overflows ? 'divergence' : undefined)
  }
}
