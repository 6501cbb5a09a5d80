/** What the words of a command line ask for. */
import { ChollaError } from '@cholla/core'
import { matrixSet } from '../problems/matrices.ts'
import { SUITES } from '../suites/index.ts'
import { messageOf } from './race.ts'
import type { Settings, Suite } from './suite.ts'

/** In their quick mode these take about a minute together. */
export const QUICK_SUITES: readonly string[] = [
  'dense',
  'dense-large',
  'dense-npm',
  'sparse',
  'threads',
  'memory',
  'reading',
  'start-up',
]
/** What runs on matrices that come without a suite's name. */
export const MATRIX_SUITE = 'sparse'

/** Times drift by tens of percent on a shared machine, and the best of five is usually steady to a few. */
const DEFAULT_REPEATS = 5
/** For one race. They keep a full suite to a few minutes, and the quick run to about one. */
const [BUDGET_SECONDS, QUICK_BUDGET_SECONDS] = [15, 2]

/** The options of a command line. */
export type Request = Partial<Omit<Settings, 'budgetSeconds'>>

export interface Plan {
  readonly suites: Suite[]
  readonly settings: Settings
  /** The addresses of the user's matrices. */
  readonly inputs: string[]
}

/** A word is a suite's name, `all`, or else a matrix. A mistyped one is refused here, before the first suite runs. */
export function planFor(words: readonly string[], request: Request): Plan {
  const named = words.flatMap(suitesNamed)
  const matrices = [...words.filter((word) => suitesNamed(word).length === 0), ...(request.matrices ?? [])]
  const isDefaultRun = named.length + matrices.length === 0
  const settings = paced({ ...request, ...(isDefaultRun && { quick: true }), ...(matrices.length > 0 && { matrices }) })
  matrixSet({ ...settings, matrices: matrices.length > 0 ? [] : settings.without }, {})

  const suites = named.length > 0 ? named : (isDefaultRun ? QUICK_SUITES : [MATRIX_SUITE]).flatMap(suitesNamed)
  return { suites: [...new Set(suites)], settings, inputs: matrices.flatMap((name) => addressesOf(name, settings)) }
}

/** Repeats that were asked for all run, however long they take. */
function paced({ repeats, ...request }: Request): Settings {
  if (repeats) return { ...request, repeats }
  return { ...request, repeats: DEFAULT_REPEATS, budgetSeconds: request.quick ? QUICK_BUDGET_SECONDS : BUDGET_SECONDS }
}

function suitesNamed(word: string): Suite[] {
  return SUITES.filter(({ name, isOptIn }) => word === name || (word === 'all' && !isOptIn))
}

function addressesOf(name: string, settings: Settings): string[] {
  try {
    return matrixSet({ ...settings, matrices: [name] }, {}).sources.map(({ address }) => address)
  } catch (cause) {
    const couldBeSuite = /^[\w-]+$/.test(name)
    const hint = couldBeSuite ? `. The suites are ${SUITES.map((suite) => suite.name).join(', ')}` : ''
    throw new ChollaError('INVALID_ARGUMENT', messageOf(cause) + hint, { cause })
  }
}
