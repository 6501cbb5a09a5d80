/** The names of the methods, and their limits. */
import { checkChoice, checkCount, checkOptionKeys, invalidArgument, isList } from '@cholla/core/internal'
import type { Limits } from './graph.ts'

type IterativeName = 'curtis-reid' | 'ruiz-infinity' | 'ruiz-one'
type Name = IterativeName | 'matching' | 'diagonal' | 'power-of-two'

/** A method by its name, or an iterative one with limits of the caller's own. */
export type ScalingStep =
  Name | { readonly method: IterativeName; readonly tolerance?: number; readonly maxIterations?: number }

/** One step, or several, each of which works on the matrix as those before it have scaled it. */
export type ScalingMethod = ScalingStep | readonly ScalingStep[]

export type CheckedStep =
  { readonly method: Exclude<Name, IterativeName> } | ({ readonly method: IterativeName } & Limits)

/**
 * Pivoting cannot tell factors apart that differ by 1%, and the one norm can need 1 / tolerance sweeps. The infinity
 * norm gains a bit in every sweep, so more digits cost little there.
 */
const DEFAULT_LIMITS: Record<IterativeName, Limits> = {
  'curtis-reid': { tolerance: 1e-2, maxIterations: 1000 },
  'ruiz-infinity': { tolerance: 1e-6, maxIterations: 100 },
  'ruiz-one': { tolerance: 1e-2, maxIterations: 1000 },
}

const ITERATIVE_NAMES: readonly IterativeName[] = ['curtis-reid', 'ruiz-infinity', 'ruiz-one']
const NAMES: readonly Name[] = ['matching', ...ITERATIVE_NAMES, 'diagonal', 'power-of-two']

export function checkedSteps(method: ScalingMethod): CheckedStep[] {
  if (Array.isArray(method)) return Array.from(method, (step, k) => checkedStep(`scaling[${k}]`, step))
  return [checkedStep('scaling', method)]
}

function checkedStep(name: string, step: unknown): CheckedStep {
  if (typeof step === 'object' && step !== null && !isList(step)) return withLimits(name, step)
  checkChoice(name, step, NAMES)
  if (step === 'matching' || step === 'diagonal' || step === 'power-of-two') return { method: step }
  return { method: step, ...DEFAULT_LIMITS[step] }
}

function withLimits(
  name: string,
  step: { method?: unknown; tolerance?: unknown; maxIterations?: unknown },
): CheckedStep {
  checkOptionKeys(step, ['method', 'tolerance', 'maxIterations'], name)
  const { method } = step
  checkChoice(`${name}.method`, method, ITERATIVE_NAMES)
  const defaults = DEFAULT_LIMITS[method]
  const { tolerance = defaults.tolerance, maxIterations = defaults.maxIterations } = step
  if (typeof tolerance !== 'number' || !(tolerance >= 0 && tolerance < Infinity)) {
    throw invalidArgument(`${name}.tolerance`, 'a finite number, 0 or more', tolerance)
  }
  checkCount(`${name}.maxIterations`, maxIterations)
  return { method, tolerance, maxIterations }
}
