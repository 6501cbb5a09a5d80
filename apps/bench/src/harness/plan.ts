/** What the words of a command line ask for. */
import { ChollaError } from '@cholla/core'
import { matrixSet, offersMatrix } from '../problems/matrices.ts'
import { namesPrograms, offersProgram, programSet } from '../problems/programs.ts'
import { SUITES } from '../suites/index.ts'
import { messageOf } from './race.ts'
import { INPUT_KINDS, type Settings, SUITE_OPTIONS, type Suite, takes } from './suite.ts'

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
/** And what runs on linear programs. */
export const PROGRAM_SUITE = 'lp'

/** Times drift by tens of percent on a shared machine, and the best of five is usually steady to a few. */
const DEFAULT_REPEATS = 5
/** For one race. They keep a full suite to a few minutes, and the quick run to about one. */
const [BUDGET_SECONDS, QUICK_BUDGET_SECONDS] = [15, 2]

/** The options of a command line. */
export type Request = Partial<Omit<Settings, 'budgetSeconds'>>

interface Plan {
  readonly suites: Suite[]
  readonly settings: Settings
  /** The addresses of the user's matrices and programs. */
  readonly inputs: string[]
}

/** A word is a suite's name, `all`, or else an input. A mistyped one is refused here, before the first suite runs. */
export function planFor(words: readonly string[], request: Request): Plan {
  const named = words.flatMap(suitesNamed)
  const given = [...words.filter((word) => suitesNamed(word).length === 0), ...(request.matrices ?? [])]
  const programs = given.filter((word) => isProgram(word, named, request.corpus))
  const matrices = given.filter((word) => !programs.includes(word))
  const isDefaultRun = named.length + given.length === 0
  const settings = paced({
    ...request,
    ...(isDefaultRun && { quick: true }),
    matrices: matrices.length > 0 ? matrices : undefined,
    programs: programs.length > 0 ? programs : undefined,
  })
  matrixSet({ ...settings, matrices: [] }, {}) // Refuses a folder that is not the corpus.
  const inputs = given.flatMap((name) => addressesOf(name, settings))

  const implied = isDefaultRun
    ? QUICK_SUITES
    : [...(settings.matrices ? [MATRIX_SUITE] : []), ...(settings.programs ? [PROGRAM_SUITE] : [])]
  const suites = named.length > 0 ? named : implied.flatMap(suitesNamed)
  refuseUnused(suites, settings)
  refuseUnknownExclusions(settings)
  return { suites: [...new Set(suites)], settings, inputs }
}

function refuseUnused(suites: readonly Suite[], settings: Settings): void {
  const refuse = (what: string, ignored: string, isUser: (suite: Suite) => boolean | undefined): void => {
    if (suites.some(isUser)) return
    const message = `No suite of this run takes ${what}, so ${ignored} would be ignored`
    throw new ChollaError('INVALID_ARGUMENT', `${message}. Those that do are ${namesOf(SUITES.filter(isUser))}`)
  }
  for (const kind of INPUT_KINDS) {
    if (settings[kind]) refuse(kind, settings[kind].join(', '), (suite) => takes(suite, kind))
  }
  for (const option of SUITE_OPTIONS) {
    if (settings[option]) refuse(`--${option}`, 'it', ({ reads }) => reads?.includes(option))
  }
  if (settings.without) refuse('matrices or programs', '--without', (suite) => suite.takes !== 'nothing')
}

function refuseUnknownExclusions(settings: Settings): void {
  const unknown = settings.without?.find((word) => !offersMatrix(settings, word) && !offersProgram(settings, word))
  if (unknown === undefined) return
  const place = settings.matrices || settings.programs ? 'among the inputs' : 'in the gallery or the corpus'
  throw new ChollaError('INVALID_ARGUMENT', `--without: there is no matrix or linear program '${unknown}' ${place}`)
}

function namesOf(suites: readonly Suite[]): string {
  return suites.map(({ name }) => name).join(', ')
}

/** The suites settle it, unless they are of both kinds or none is named. */
function isProgram(word: string, suites: readonly Suite[], corpus: string | undefined): boolean {
  const kinds = new Set(suites.map((suite) => takes(suite, 'programs')))
  return kinds.size === 1 ? kinds.has(true) : namesPrograms(word, corpus)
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
    if (settings.programs?.includes(name))
      return programSet({ ...settings, programs: [name] }).sources.flatMap(({ path }) => path ?? [])
    return matrixSet({ ...settings, matrices: [name] }, {}).sources.map(({ address }) => address)
  } catch (cause) {
    const couldBeSuite = /^[\w-]+$/.test(name)
    const hint = couldBeSuite ? `. The suites are ${namesOf(SUITES)}` : ''
    throw new ChollaError('INVALID_ARGUMENT', messageOf(cause) + hint, { cause })
  }
}
