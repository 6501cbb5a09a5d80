/** A square system: tries the methods in turn until x is accurate. With mixed precision, algorithm 17 of Hogg's thesis. */
import type { ErrorCode, FactorStats } from '@cholla/core'
import type { Block } from '@cholla/refine'
import type { AnyMatrix } from '../formats.ts'
import type { Factor } from '../method.ts'
import type { SquareOptions } from '../options.ts'
import type { Solution } from '../solution.ts'
import type { Balanced } from './balance.ts'
import { hasCode, unlessOverflow } from './failures.ts'
import { planFor } from './plan/choose.ts'
import type { Candidate, Plan } from './plan/plan.ts'
import { Prepared } from './prepared.ts'

/** The failures that a more general method may not share. An overflow may come from pivot growth. */
const METHOD_FAILURES: readonly ErrorCode[] = ['NOT_SYMMETRIC', 'NOT_POSITIVE_DEFINITE', 'NON_FINITE']

interface Attempt {
  readonly prepared: Prepared
  readonly result: Balanced
}

export class SquareSolver {
  readonly #options: SquareOptions
  #plan: Plan
  /** The candidate to start from, and its factor once that is made. */
  #place = 0
  #kept: Prepared | undefined
  /** The factors whose files are open. */
  readonly #onDisk = new Set<Factor>()

  constructor(a: AnyMatrix, options: SquareOptions) {
    this.#options = options
    this.#plan = planFor(a, options)
    this.#keep()
  }

  get stats(): FactorStats {
    return this.#keep().factor.stats
  }

  /** Goes on with the kept method, and so in the kept precision, if that may suit the new values. */
  refactor(a: AnyMatrix): void {
    const previous = this.#plan.candidates[this.#place]
    this.#plan = planFor(a, this.#options, this.#plan.analysis)
    const { candidates } = this.#plan
    const same = candidates.findIndex((candidate) => isSameKind(candidate, previous))
    const old = same >= 0 ? this.#kept?.factor : undefined
    this.#moveTo(same >= 0 ? same : previous.isRounded ? 0 : this.#firstUnrounded)
    this.#keep(old)
    this.close(this.#kept?.factor)
  }

  solve(b: Block): Solution<Block> {
    const { prepared, result } = this.#attemptRounded(b) ?? this.#attemptUnrounded(b)
    const hasFallenBack = this.#options.precision === 'mixed' && !prepared.candidate.isRounded
    const solution = { ...prepared.report(result), ...(hasFallenBack && { stage: 'double' as const }) }
    this.close(this.#kept?.factor)
    return solution
  }

  /** Frees the files of every factor but `spared`. */
  close(spared?: Factor): void {
    for (const factor of this.#onDisk) if (factor !== spared && this.#onDisk.delete(factor)) factor.close?.()
  }

  #prepare(candidate: Candidate, old?: Factor): Prepared {
    const prepared = new Prepared(this.#plan, candidate, old)
    if (this.#options.outOfCore) this.#onDisk.add(prepared.factor)
    return prepared
  }

  /** Undefined if single precision has failed, now or before. */
  #attemptRounded(b: Block): Attempt | undefined {
    const prepared = this.#keep()
    if (!prepared.candidate.isRounded) return undefined
    this.#options.onProgress?.({ phase: 'solve', fraction: 0 })
    const result = prepared.isFit ? unlessOverflow(() => prepared.solve(b)) : undefined
    if (result && prepared.isFinal(b, result)) return { prepared, result }
    this.#moveTo(this.#firstUnrounded)
    return undefined
  }

  #attemptUnrounded(b: Block): Attempt {
    const { candidates } = this.#plan
    const kept = this.#keep()
    let best: Attempt | undefined
    let failure: unknown
    for (const candidate of candidates.slice(this.#place)) {
      try {
        const prepared = candidate === kept.candidate ? kept : this.#prepare(candidate)
        this.#options.onProgress?.({ phase: 'solve', fraction: 0 })
        const result = prepared.solve(b)
        const isFinal = prepared.isFinal(b, result)
        if (isFinal || !best || result.backwardError < best.result.backwardError) best = { prepared, result }
        if (isFinal) break
      } catch (error) {
        if (!hasCode(error, METHOD_FAILURES)) throw error
        failure = error
      }
    }
    if (best === undefined) throw failure
    const { prepared } = best
    if (!prepared.candidate.isLastResort) this.#moveTo(candidates.indexOf(prepared.candidate), prepared)
    return best
  }

  /** The kept factor, or else that of the first candidate from here on that can make one. */
  #keep(old?: Factor): Prepared {
    const { candidates } = this.#plan
    for (let reusable = old; this.#kept === undefined; reusable = undefined) {
      const candidate = candidates[this.#place]
      try {
        this.#kept = this.#prepare(candidate, reusable)
      } catch (error) {
        const mayPass = hasCode(error, METHOD_FAILURES) || (candidate.isRounded && hasCode(error, ['SINGULAR']))
        if (!mayPass || this.#place + 1 === candidates.length) throw error
        this.#place++
      }
    }
    return this.#kept
  }

  #moveTo(place: number, prepared?: Prepared): void {
    this.#place = place
    this.#kept = prepared
  }

  get #firstUnrounded(): number {
    return this.#plan.candidates.findIndex(({ isRounded }) => !isRounded)
  }
}

function isSameKind(first: Candidate, second: Candidate): boolean {
  return (['method', 'symmetry', 'isRounded', 'isLastResort'] as const).every((key) => first[key] === second[key])
}
