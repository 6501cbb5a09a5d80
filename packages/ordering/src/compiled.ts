import { throwIfStopped } from '@cholla/scheduler/internal'
import { STEPS } from './generated/steps.ts'
import type { Arena } from './portable/arena.ts'
import * as steps from './steps.ts'

/** The steps of the orderings, in WebAssembly if the arena lies there. */
export function stepsOn(arena: Arena): typeof steps {
  throwIfStopped()
  return arena.steps(steps, STEPS)
}
