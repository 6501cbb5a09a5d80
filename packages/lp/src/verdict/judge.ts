import type { LinprogResult } from '../interface.ts'
import { DISTANT, type Model } from '../model/model.ts'
import type { Candidate } from '../search.ts'
import { largest } from '../vectors.ts'
import { type Assessment, assess, errorOf } from './assess.ts'
import { proofOfInfeasibility, proofOfUnboundedness } from './proofs.ts'

/** An iterate is checked on the caller's problem once its own error is within this many tolerances. */
const NEAR = 100

/** No looser tolerance is allowed to a proof that there is no optimum. */
const PROOF_TOLERANCE = 1e-9

/** The search for a ray ends at this error. */
const RAY_ACCURACY = 1e-12

/** The duals are tried as a proof of infeasibility once their objective passes the primal one by this many times its size. */
const DIVERGED = 10

export type Finding = Pick<LinprogResult, 'status' | 'message' | 'certificate'>

/** Checks candidates on the caller's own model, and keeps the best point. */
export class Judge {
  readonly #proofTolerance: number
  #best: Assessment | undefined
  /** A point that the elastic model has found. */
  #feasible: Assessment | undefined

  constructor(
    private readonly model: Model,
    private readonly tolerance: number,
  ) {
    this.#proofTolerance = Math.min(tolerance, PROOF_TOLERANCE)
  }

  /** Before any candidate, the point nearest to zero. */
  get best(): Assessment {
    const { model } = this
    return this.#best ?? assess(model, new Float64Array(model.a.cols), new Float64Array(model.a.rows), this.tolerance)
  }

  /** A point that has run off along a ray is too coarse to show it. */
  get isFeasible(): boolean {
    const { primalResidual, x } = this.best
    return primalResidual <= this.tolerance && largest(x) < DISTANT
  }

  optimum(candidate: Candidate): Finding | undefined {
    const { row } = candidate
    const isNear = !row || errorOf(row) <= NEAR * this.tolerance
    if (isNear || candidate.isLast) {
      const assessment = assess(this.model, candidate.x(), candidate.duals(), this.tolerance)
      if (!this.#best || errorOf(assessment) < errorOf(this.#best)) this.#best = assessment
      if (errorOf(this.best) <= this.tolerance)
        return { status: 'optimal', message: 'The residuals and the gap are within the tolerance' }
    }
    const hasDiverged = row && Math.abs(row.dualObjective) > DIVERGED * (1 + Math.abs(row.objective))
    return hasDiverged || candidate.isLast ? this.infeasibility(candidate.dualRay()) : undefined
  }

  /** For the elastic model: true if its x is feasible. */
  feasibility(candidate: Candidate): Finding | true | undefined {
    const assessment = assess(
      this.model,
      candidate.x().subarray(0, this.model.a.cols),
      this.#best?.duals ?? new Float64Array(this.model.a.rows),
      this.tolerance,
    )
    const infeasibility = this.infeasibility(candidate.dualRay())
    if (infeasibility || assessment.primalResidual > this.tolerance) return infeasibility
    this.#feasible = assessment
    return true
  }

  /** For the ray model: false once it has been solved without one. */
  ray(candidate: Candidate): Finding | false | undefined {
    const certificate = proofOfUnboundedness(this.model, candidate.x(), this.#proofTolerance)
    if (!certificate) return candidate.row && errorOf(candidate.row) > RAY_ACCURACY ? undefined : false
    this.#best = this.#feasible ?? this.#best
    return {
      status: 'unbounded',
      message: 'From x, the objective improves without limit along the certificate',
      certificate,
    }
  }

  infeasibility(ray: Float64Array | undefined): Finding | undefined {
    const certificate = ray && proofOfInfeasibility(this.model, ray, this.#proofTolerance)
    return (
      certificate && {
        status: 'infeasible',
        message: 'The rows, weighted by the certificate, ask more than the bounds allow',
        certificate,
      }
    )
  }
}
