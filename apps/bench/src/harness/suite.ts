/** What a suite is, and what it is given to work with. */
import { relative } from 'node:path'
import type { SparseMatrix } from '@cholla/core'
import type { Peer } from '../peers/peer.ts'
import { isMatrixCalled, loadMatrix, type MatrixSet, type MatrixSource } from '../problems/matrices.ts'
import { type Contender, messageOf, type Pace, race, type Standing } from './race.ts'
import { type Figure, type Findings, figure, type Maybe, type Target } from './results.ts'
import { loadIfSuitable, type Need } from './suitability.ts'

export const INPUT_KINDS = ['matrices', 'programs'] as const
type InputKind = (typeof INPUT_KINDS)[number]

/** The options that only some suites read. */
export const SUITE_OPTIONS = ['sizes', 'factorizations'] as const

export interface Suite {
  readonly name: string
  readonly summary: string
  readonly peers: readonly Peer[]
  /** A matrix of the user's that lacks this is left out. */
  readonly needs?: Need
  /** The inputs of the user's that it runs on. By default, matrices. */
  readonly takes?: InputKind | 'nothing'
  readonly reads?: readonly (typeof SUITE_OPTIONS)[number][]
  /** It runs only when it is named, and not under `all`. */
  readonly isOptIn?: boolean
  run(bench: Bench): Promise<Findings>
}

export function takes(suite: Suite, kind: InputKind): boolean {
  return (suite.takes ?? 'matrices') === kind
}

export interface Settings {
  readonly repeats: number
  /** A race that lasts longer makes do with fewer repeats. */
  readonly budgetSeconds?: number
  /** Asks for small problems that need no corpus. Sizes and matrices that are given still apply. */
  readonly quick?: boolean
  /** The length of the loop whose memory is watched. */
  readonly factorizations?: number
  /** Orders of generated matrices, in place of a suite's own. */
  readonly sizes?: readonly number[]
  /** Gallery names, corpus names, files and folders, in place of a suite's own. */
  readonly matrices?: readonly string[]
  /** The same for the suites of linear programs: corpus names, MPS files and folders. */
  readonly programs?: readonly string[]
  /** Names of matrices and programs to leave out. */
  readonly without?: readonly string[]
  readonly corpus?: string
}

export type ProgressListener = (label: string, fraction: number) => void

/** The rows of a suite that goes over a set of matrices. */
export interface Survey<Row> {
  readonly rows: (Row & { matrix: string })[]
  /** A figure over the set, which says so if a matrix or its value is lacking. A null value does not apply. */
  figure(name: string, combine: (values: number[]) => number, value: (row: Row) => Maybe, target?: Target): Figure
}

/** One run of one suite. */
export class Bench {
  /** What was left out, and why. */
  readonly notes: string[] = []
  /** The errors and wrong results. */
  readonly rejected: string[] = []

  constructor(
    readonly settings: Settings,
    private readonly available: ReadonlySet<Peer>,
    readonly progress: ProgressListener,
    private readonly needs: Need | undefined,
  ) {}

  has(peer: Peer): boolean {
    return this.available.has(peer)
  }

  race<Key extends string>(
    problem: string,
    contenders: Partial<Record<Key, Contender>>,
    pace: Pace = 'full',
  ): Promise<Partial<Record<Key, Standing>>> {
    this.progress(problem, 0)
    return race(contenders, {
      repeats: this.settings.repeats,
      budgetSeconds: this.settings.budgetSeconds,
      pace,
      onRejected: (name, reason) => this.rejected.push(`${problem}, ${name}: ${reason}`),
      onProgress: (fraction) => this.progress(problem, fraction),
    })
  }

  /** Runs `action`. Its failure is recorded, and the suite goes on. */
  async attempt<T>(problem: string, action: () => Promise<T>): Promise<T | undefined> {
    this.progress(problem, 0)
    try {
      return await action()
    } catch (error) {
      this.rejected.push(`${problem}: ${messageOf(error)}`)
      return undefined
    }
  }

  /** Loads each matrix in turn and measures a row for it. */
  survey<Row extends object>(
    set: MatrixSet,
    measure: (a: SparseMatrix, source: MatrixSource) => Row | Promise<Row>,
  ): Promise<Survey<Row>> {
    return this.surveySources({ ...set, sources: distinct(set.sources) }, isMatrixCalled, async (source) => {
      const a = await this.#load(source)
      return a && measure(a, source)
    })
  }

  /** Measures a row for each source. One that `--without` names, that fails or that gives no row is left out. */
  async surveySources<Source extends { readonly name: string }, Row extends object>(
    set: Coverage & { readonly sources: readonly Source[] },
    isCalled: (source: Source, word: string) => boolean,
    measure: (source: Source) => Promise<Row | undefined>,
  ): Promise<Survey<Row>> {
    if (set.absent.length > 0) {
      this.notes.push(`Not found, and left out: ${set.absent.join(', ')}. --corpus or CHOLLA_CORPUS names the corpus`)
    }
    const rows: Survey<Row>['rows'] = []
    const leftOut: string[] = []
    for (const source of set.sources) {
      const isExcluded = this.settings.without?.some((word) => isCalled(source, word))
      const row = isExcluded ? undefined : await this.attempt(source.name, () => measure(source))
      if (row) rows.push({ matrix: source.name, ...row })
      else leftOut.push(source.name)
    }
    return surveyOf(set, rows, leftOut)
  }

  /** A matrix of the user's that does not suit is named and left out. */
  async #load(source: MatrixSource): Promise<SparseMatrix | undefined> {
    if (!this.settings.matrices) return loadMatrix(source.address, this.needs === 'any-shape')
    const found = await loadIfSuitable(source, this.needs)
    if (typeof found !== 'string') return found
    this.notes.push(`${source.name} is left out: ${found}`)
    return undefined
  }
}

type Coverage = Pick<MatrixSet, 'absent' | 'isStandard'>

function surveyOf<Row>(set: Coverage, rows: Survey<Row>['rows'], leftOut: readonly string[]): Survey<Row> {
  return {
    rows,
    figure(name, combine, value, target): Figure {
      const values = rows.map(value).filter((found) => found != null)
      const unmeasured = rows.filter((row) => value(row) === undefined).map((row) => row.matrix)
      const caveat = caveatFor(set, [...set.absent, ...leftOut, ...unmeasured])
      return values.length > 0 ? figure(name, combine(values), target, caveat) : figure(name, null, target)
    },
  }
}

/** Each source once. Files of one name in different folders go by their paths. */
function distinct(sources: readonly MatrixSource[]): MatrixSource[] {
  const once = [...new Map(sources.map((source) => [`${source.name} ${source.address}`, source])).values()]
  return once.map((source) =>
    !source.reference && once.some((other) => other !== source && other.name === source.name)
      ? { ...source, name: relative('.', source.address) }
      : source,
  )
}

function caveatFor(set: Coverage, lacking: string[]): string | undefined {
  if (set.isStandard) return lacking.length > 0 ? `incomplete: without ${lacking.join(', ')}` : undefined
  return lacking.length > 0 ? `not the standard matrices; ${lacking.length} left out` : 'not the standard matrices'
}
