/** A square system: tries the methods in turn until refinement reaches rounding level. */
import { ChollaError, type ErrorCode } from '@cholla/core'
import { type Block, refine } from '@cholla/refine'
import type { AnyMatrix } from './formats.ts'
import { type Candidate, candidatesFor, type Factor, type Method } from './method.ts'
import type { SolveOptions } from './options.ts'
import type { Solution } from './solution.ts'
import { intendedMatrix, systemOf } from './system.ts'
import { accuracyWarnings, conditionWarnings, isAccurate, solutionOverflows } from './warnings.ts'

/** The failures that a more general method may not share. An overflow may come from pivot growth. */
const METHOD_FAILURES: readonly ErrorCode[] = ['NOT_SYMMETRIC', 'NOT_POSITIVE_DEFINITE', 'NON_FINITE']

interface Attempt {
  readonly method: Method
  readonly factor: Factor
  readonly x: Block
  readonly backwardError: number
  /** ‖A‖∞ */
  readonly norm: number
}

export function solveSquare(a: AnyMatrix, b: Block, options: SolveOptions): Solution<Block> {
  const { method, factor, x, backwardError, norm } = bestAttempt(a, b, options)
  const warnings = [...accuracyWarnings(a.dtype, backwardError), ...conditionWarnings(a, norm, factor)]
  return { x, method, backwardError, warnings, stats: factor.stats }
}

function bestAttempt(a: AnyMatrix, b: Block, options: SolveOptions): Attempt {
  let best: Attempt | undefined
  let failure: unknown
  for (const candidate of candidatesFor(a, options)) {
    try {
      const next = attempt(candidate, a, b, options)
      if (isAccurate(a.dtype, next.backwardError)) return next
      if (best === undefined || next.backwardError < best.backwardError) best = next
    } catch (error) {
      if (!(error instanceof ChollaError && METHOD_FAILURES.includes(error.code))) throw error
      failure = error
    }
  }
  if (best === undefined) throw failure
  return best
}

function attempt({ method, factorize }: Candidate, a: AnyMatrix, b: Block, options: SolveOptions): Attempt {
  const factor = factorize()
  options.onProgress?.({ phase: 'solve', fraction: 0 })
  const system = systemOf(intendedMatrix(a, options.triangle), factor, b)
  const { x, backwardError } = refine(system, b)
  if (!Number.isFinite(backwardError)) throw solutionOverflows(a.dtype)
  return { method, factor, x, backwardError, norm: system.norm }
}
