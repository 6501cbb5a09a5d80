import type { Arena } from '@cholla/ordering/internal'
import { throwIfStopped } from '@cholla/scheduler/internal'
import { STEPS } from './generated/steps.ts'
import * as steps from './steps.ts'

/** The steps of an analysis, in WebAssembly if the arena lies there. */
export function stepsOn(arena: Arena): typeof steps {
  throwIfStopped()
  return arena.steps(steps, STEPS)
}
