/** Newton directions that are as accurate as the iteration needs, whatever the factor. */
import type { LinprogOptions } from '../interface.ts'
import type { RealMatrix } from '../model/model.ts'
import { addBothProducts, addMultiple, dot, largest } from '../vectors.ts'
import { augmentedSystem } from './augmented.ts'
import { normalEquations, productsIn } from './normal.ts'
import { type FactorOptions, LOOP_COST, type NewtonSystem, type Precision } from './system.ts'

/** The solves of an iteration, about. */
const SOLVES = 4

/** An iteration on the augmented system costs at least this many loops over A, so cheaper normal equations need no rival. */
const LEAST_AUGMENTED_LOOPS = 100

const MOST_REFINEMENTS = 8

/** A step of refinement must remove this part of the square of the residual. The first two may remove a tenth of that. */
const LEAST_GAIN = 0.5

/** A residual this many times what is allowed calls for a better factor. */
const FAILED = 50

/** A factor whose first solve leaves only this part of what is allowed is not checked again. */
const TRUSTED = 0.1

/** What the residual of each block of equations may be. */
export interface Allowance {
  readonly dual: number
  readonly primal: number
}

export class DirectionSolver {
  readonly system: NewtonSystem
  precision: Precision
  /** Whether a direction on this factor has stayed inaccurate. */
  hasFailed = false
  #h: Float64Array = new Float64Array(0)
  #isTrusted = false
  readonly #residual: Float64Array

  constructor(
    private readonly a: RealMatrix,
    { method = 'auto', precision, threads, createWorker, kernels, maxFactorBytes }: LinprogOptions,
  ) {
    const options = { threads, createWorker, kernels, maxFactorBytes }
    this.system =
      method === 'auto'
        ? cheaperSystem(a, options)
        : (method === 'normal-equations' ? normalEquations : augmentedSystem)(a, options)
    this.#residual = new Float64Array(a.rows + a.cols)
    this.precision = precision === 'mixed' ? 'single' : 'double'
  }

  factor(h: Float64Array): void {
    this.#h = h
    this.hasFailed = false
    this.#isTrusted = false
    this.system.factor(h, this.precision)
  }

  solve(r: Float64Array, allowance: Allowance, solution: Float64Array): Float64Array {
    for (;;) {
      this.system.solve(r, solution)
      const excess = this.#isTrusted ? 0 : this.#refine(r, allowance, solution)
      if (excess <= (this.precision === 'single' ? 1 : FAILED)) return solution
      if (this.precision === 'single') this.precision = 'double'
      else if (!this.system.strengthen()) {
        this.hasFailed = true
        return solution
      }
      this.factor(this.#h)
    }
  }

  /** Generalised conjugate residuals, with the factor as preconditioner. Unlike plain refinement, it cannot diverge. Gives the residual over its allowance. */
  #refine(r: Float64Array, allowance: Allowance, solution: Float64Array): number {
    const residual = this.#residual
    residual.set(r)
    this.#addImage(-1, solution, residual)
    const { cols } = this.a
    let excess = Math.max(
      largest(residual.subarray(0, cols)) / allowance.dual,
      largest(residual.subarray(cols)) / allowance.primal,
    )
    this.#isTrusted = excess <= TRUSTED
    if (excess > 1) this.#weigh(residual, 1 / allowance.dual, 1 / allowance.primal)
    const earlier: { step: Float64Array; image: Float64Array; square: number }[] = []
    for (; excess > 1 && earlier.length < MOST_REFINEMENTS; excess = largest(residual)) {
      const [step, image] = [new Float64Array(r.length), residual.slice()]
      this.#weigh(image, allowance.dual, allowance.primal)
      this.system.solve(image, step)
      this.#addImage(1, step, image.fill(0))
      this.#weigh(image, 1 / allowance.dual, 1 / allowance.primal)
      for (const other of earlier) {
        const part = dot(other.image, image) / other.square
        addMultiple(-part, other.image, image)
        addMultiple(-part, other.step, step)
      }
      const [square, before] = [dot(image, image), dot(residual, residual)]
      const length = dot(image, residual) / square
      // The step may be huge for a tiny gain, where the equations have no solution.
      if (!(length * length * square > LEAST_GAIN * before * (earlier.length < 2 ? 0.1 : 1))) break
      addMultiple(length, step, solution)
      addMultiple(-length, image, residual)
      earlier.push({ step, image, square })
    }
    return excess
  }

  /** `sum` += α [−H Aᵀ; A 0] `solution` */
  #addImage(alpha: number, solution: Float64Array, sum: Float64Array): void {
    const { a } = this
    const h = this.#h
    for (let j = 0; j < a.cols; j++) sum[j] -= alpha * h[j] * solution[j]
    addBothProducts(alpha, a, solution, solution.subarray(a.cols), sum, sum.subarray(a.cols))
  }

  #weigh(r: Float64Array, dual: number, primal: number): void {
    const { cols } = this.a
    for (let k = 0; k < r.length; k++) r[k] *= k < cols ? dual : primal
  }
}

/** Dense columns make the normal equations dear even to analyse, so then the augmented system goes first. */
function cheaperSystem(a: RealMatrix, options: FactorOptions): NewtonSystem {
  const costOf = ({ factorCost, solveCost }: NewtonSystem): number => factorCost + SOLVES * solveCost
  let longest = 0
  for (let j = 0; j < a.cols; j++) longest = Math.max(longest, a.colPtr[j + 1] - a.colPtr[j])
  const contenders = [
    { make: normalEquations, leastCost: LOOP_COST * productsIn(a) + longest ** 3 / 3 },
    { make: augmentedSystem, leastCost: LEAST_AUGMENTED_LOOPS * LOOP_COST * (a.rowIndex.length + a.cols) },
  ].sort((first, second) => first.leastCost - second.leastCost)
  const first = contenders[0].make(a, options)
  if (costOf(first) <= contenders[1].leastCost) return first
  const second = contenders[1].make(a, options)
  return costOf(first) <= costOf(second) ? first : second
}
