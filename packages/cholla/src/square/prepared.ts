/** One factorization of A, and what it can do for a right-hand side. */
import type { Matrix } from '@cholla/core'
import { unitRoundoff } from '@cholla/core/internal'
import type { Inertia } from '@cholla/dense'
import type { Block } from '@cholla/refine'
import { norm } from '../algebra.ts'
import type { AnyMatrix } from '../formats.ts'
import type { Factor } from '../method.ts'
import type { Solution } from '../solution.ts'
import {
  acceptableError,
  accuracyWarnings,
  blamingFactor,
  inconsistent,
  isAccurate,
  outOfFactorsReach,
  rcondWarnings,
  type SolveWarning,
  singularFactorWarning,
  singularWarning,
  solutionOverflows,
  unbalancedWarning,
  unprovenWarning,
} from '../warnings.ts'
import { type Balance, type Balanced, balanceOf, mendByBalance } from './balance.ts'
import { type Condition, conditionOfExact, conditionOfNearby, SUSPECT_RCOND } from './checks/condition.ts'
import { isConsistent } from './checks/consistency.ts'
import { isVisible, isVisibleScaled } from './checks/visibility.ts'
import type { Candidate, Plan } from './plan/plan.ts'
import { levelFor, roundedCopy, type Scales, scalesFor } from './rounding.ts'
import { type Factored, recover, systemsOf } from './system.ts'

/** In units of ε. A residual that passes as accurate is then under 1% of b. */
const ROUNDED_MARGIN = 4000

/** The relative error of x is up to its backward error over `rcond`. */
const ONE_DIGIT = 10

export class Prepared implements Factored {
  readonly candidate: Candidate
  readonly matrix: AnyMatrix
  readonly norm: number
  readonly factor: Factor
  readonly scales: Scales | undefined
  readonly level: number
  readonly symmetry: Candidate['symmetry']
  readonly #input: AnyMatrix
  /** Only for a regular factor that is not of A itself. */
  readonly #balance: Balance | undefined
  #probed: { readonly condition: Condition | undefined } | undefined

  /** Factors the matrix of `plan`, in the memory of `old` if that is a factor by the same candidate. */
  constructor(plan: Plan, candidate: Candidate, old?: Factor) {
    this.candidate = candidate
    this.matrix = plan.matrix
    this.#input = plan.input
    this.symmetry = candidate.symmetry
    this.scales = candidate.isRounded ? scalesFor(plan.input as Matrix, candidate.method) : undefined
    this.level = candidate.isRounded ? levelFor(candidate.method) : 1
    const input = this.scales ? roundedCopy(plan.input as Matrix, this.scales, this.level) : plan.input
    old?.refactor(input)
    this.factor = old ?? candidate.factorize(input)
    this.norm = norm(plan.matrix, 'infinity')
    const isNearby = (candidate.isRounded || candidate.isPerturbed) && !this.#isSingular
    this.#balance = isNearby ? balanceOf(this) : undefined
  }

  /** The best x that this factor can give. Throws `SINGULAR` if b is out of the range of a singular A. */
  solve(b: Block): Balanced {
    const { dtype, rows } = this.matrix
    // With zero pivots, what refinement leaves is the part of b that is out of reach, for FGMRES too.
    const result = recover(systemsOf(this, b), b, this.#isSingular ? Number.MAX_VALUE : acceptableError(dtype))
    if (result.backwardError === Infinity) throw solutionOverflows(dtype)
    if (this.#isSingular && !isConsistent(this.matrix as Matrix, result.x, b))
      throw (this.candidate.isGiven ? outOfFactorsReach : inconsistent)(this.#rank, rows)
    // Where single precision has failed already, double is the surer remedy.
    const isGivenUp = this.candidate.isRounded && !isAccurate(dtype, result.backwardError)
    return this.#balance && !isGivenUp ? mendByBalance(this, this.#balance, b, result) : result
  }

  /** Whether a factor in single precision can stand for A at all. A singular A needs double to be known as such. */
  get isFit(): boolean {
    return !this.candidate.isRounded || (!this.#isSingular && this.#condition !== undefined)
  }

  /** Whether no later candidate could do better. */
  isFinal(b: Block, { x, backwardError, balancedError }: Balanced): boolean {
    const { dtype, format } = this.matrix
    if (!isAccurate(dtype, balancedError ?? backwardError)) return false
    // Only double precision can judge an x beside which b is lost.
    if (this.candidate.isRounded) return this.#isVisible(b, x, ROUNDED_MARGIN * unitRoundoff(dtype))
    // Rounding can pass a singular matrix as definite. If b is then lost beside Ax, LDLᵀ must look for zero pivots.
    const mayHideZeros = format === 'csc' && this.candidate.method === 'cholesky'
    if (!mayHideZeros || (this.#condition?.rcond ?? 0) >= SUSPECT_RCOND * unitRoundoff(dtype)) return true
    return this.#isVisible(b, x, Math.sqrt(unitRoundoff(dtype)))
  }

  #isVisible(b: Block, x: Block, share: number): boolean {
    if (isVisible(b, x, share * this.norm)) return true
    const scales = this.scales ?? scalesFor(this.#input as Matrix, this.candidate.method)
    return isVisibleScaled(this.#input as Matrix, scales, b, x, share)
  }

  report({ x, backwardError, balancedError, stage }: Balanced): Solution<Block> {
    const { factor, candidate, matrix } = this
    const inaccurate =
      balancedError === undefined ? accuracyWarnings(matrix.dtype, backwardError) : [unbalancedWarning(balancedError)]
    const found = [...inaccurate, ...this.#conditionWarnings(backwardError)]
    const isForeign = candidate.isGiven && !this.#isSingular && (!this.#condition || inaccurate.length > 0)
    const warnings = isForeign ? found.map(blamingFactor) : found
    const inertia = this.#inertia()
    const known = { ...(inertia && { inertia }), ...(this.#isKnownSingular && { rank: this.#rank }) }
    const described = candidate.describe?.(factor)
    return { x, method: candidate.method, stage, backwardError, ...known, ...described, warnings, stats: factor.stats }
  }

  get #rank(): number {
    return (this.candidate.method === 'ldl' ? this.factor.rank : undefined) ?? this.matrix.rows
  }

  get #isSingular(): boolean {
    return this.#rank < this.matrix.rows
  }

  /** The zero pivots of the caller's factor prove nothing of A, which may only be near the matrix that was factored. */
  get #isKnownSingular(): boolean {
    return this.#isSingular && !this.candidate.isGiven
  }

  get #condition(): Condition | undefined {
    const { isRounded, isPerturbed } = this.candidate
    this.#probed ??= { condition: isRounded || isPerturbed ? conditionOfNearby(this) : conditionOfExact(this) }
    return this.#probed.condition
  }

  #conditionWarnings(backwardError: number): SolveWarning[] {
    if (this.#isKnownSingular) return [singularWarning(this.#rank, this.matrix.rows)]
    if (this.#isSingular) return [singularFactorWarning(this.#rank, this.matrix.rows)]
    // Refinement with a perturbed factor stops as soon as it may, so x can have all the error that the bound allows.
    // A backward error below ε is the luck of rounding, and bounds nothing.
    const { dtype } = this.matrix
    const isBounded = this.candidate.isPerturbed && isAccurate(dtype, backwardError)
    const noise = isBounded ? ONE_DIGIT * Math.max(backwardError, unitRoundoff(dtype)) : 0
    return this.#condition ? rcondWarnings(dtype, this.#condition.rcond, noise) : [unprovenWarning()]
  }

  #inertia(): Inertia | undefined {
    if (this.#isSingular ? !this.#isKnownSingular : !this.#condition?.isFaithful) return undefined
    const isDefinite = this.candidate.method === 'cholesky'
    return isDefinite ? { positive: this.matrix.rows, negative: 0, zero: 0 } : this.factor.inertia
  }
}
