/** What the words of a command line ask for. */
import { ChollaError } from '@cholla/core'
import { matrixSet } from '../problems/matrices.ts'
import { SUITES } from '../suites/index.ts'
import { messageOf } from './race.ts'
import type { Settings, Suite } from './suite.ts'

/** In their quick mode these take about a minute together. */
export const QUICK_SUITES: readonly string[] = ['dense', 'sparse', 'scaling-threads']
/** What runs on matrices that come without a suite's name. */
export const MATRIX_SUITE = 'sparse'

export interface Plan {
  readonly suites: Suite[]
  readonly settings: Settings
  /** The addresses of the user's matrices. */
  readonly inputs: string[]
}

/** A word is a suite's name, `all`, or else a matrix. A mistyped one is refused here, before the first suite runs. */
export function planFor(words: readonly string[], options: Settings): Plan {
  const named = words.flatMap(suitesNamed)
  const matrices = [...words.filter((word) => suitesNamed(word).length === 0), ...(options.matrices ?? [])]
  matrixSet({ ...options, matrices: matrices.length > 0 ? [] : options.without }, {})
  const inputs = matrices.flatMap((name) => addressesOf(name, options))

  if (matrices.length > 0) {
    const suites = named.length > 0 ? named : suitesNamed(MATRIX_SUITE)
    return { suites: [...new Set(suites)], settings: { ...options, matrices }, inputs }
  }
  if (named.length > 0) return { suites: [...new Set(named)], settings: options, inputs }
  return { suites: QUICK_SUITES.flatMap(suitesNamed), settings: { ...options, quick: true }, inputs }
}

function suitesNamed(word: string): Suite[] {
  return SUITES.filter(({ name }) => word === 'all' || word === name)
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
