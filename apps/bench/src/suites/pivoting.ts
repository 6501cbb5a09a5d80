/** The study of scalings in chapter 4 of Hogg's thesis: what each does to threshold pivoting. */
import { ChollaError, type SparseMatrix } from '@cholla/core'
import { analyze, ldl, type SparseLdlOptions } from 'cholla'
import { timedPhases, uncheckedSolver } from '../contenders/ldl.ts'
import { paceFor, THREADS } from '../contenders/pace.ts'
import { profileTable } from '../harness/profile.ts'
import type { Contender, Runner, Standing, Trial } from '../harness/race.ts'
import { type Cell, type Findings, geometricMean, ratio, sum, type Table, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { isSingular, matrixSet, narrowed } from '../problems/matrices.ts'
import { backwardError, consistentSystemFor, isAccurate, refinedSolution, type System } from '../problems/system.ts'

const VARIANTS: Record<string, { heading: string; options: SparseLdlOptions }> = {
  none: { heading: 'No\nscaling', options: { scaling: 'none' } },
  curtisReid: { heading: 'Curtis-\nReid', options: { scaling: 'curtis-reid' } },
  ruizInfinity: { heading: 'Ruiz ∞', options: { scaling: 'ruiz-infinity' } },
  ruizOne: { heading: 'Ruiz 1', options: { scaling: 'ruiz-one' } },
  matching: { heading: 'Matching', options: { scaling: 'matching' } },
  paired: { heading: 'Matching\nordering', options: { ordering: 'matching' } },
  defaults: { heading: 'Defaults', options: {} },
}
const HEADINGS = eachVariant((key) => VARIANTS[key].heading)

const NOTES = [
  'The scalings share one analysis of the pattern, and the last two columns make their own. A time holds scaling and factorization, and is the best of at most three runs, ' +
    'or a single run above 1e9 operations.',
  'A variant has solved a problem if refinement takes the backward error to 256 roundings. If not, it has no time and ' +
    'counts in no profile. Profiles of delays compare 1 + the count.',
]

type Row = { matrix: string; sides: Partial<Record<string, Standing>> }

export const pivoting: Suite = {
  name: 'pivoting',
  summary: 'delayed pivots, entries and time of LDLᵀ under each scaling, with performance profiles',
  peers: [],
  needs: 'symmetric',
  async run(bench: Bench): Promise<Findings> {
    const set = narrowed(matrixSet(bench.settings, { groups: ['indefinite'] }), (source) => !isSingular(source))
    const { rows, figure } = await bench.survey(set, async (a, { name }) => ({ sides: await study(bench, name, a) }))
    bench.notes.push(...NOTES)
    const overUnscaled = ({ sides }: Pick<Row, 'sides'>): number | undefined =>
      ratio(fact(sides.defaults, 'entries'), fact(sides.none, 'entries'))
    return {
      tables: [...resultTables(rows), ...profileTables(rows)],
      figures: [
        figure('Matrices that the defaults do not solve', sum, ({ sides }) => Number(!hasSolved(sides.defaults)), {
          atMost: 0,
        }),
        figure('Entries with the defaults over no scaling, geometric mean', geometricMean, overUnscaled),
      ],
    }
  },
}

function study(bench: Bench, name: string, a: SparseMatrix): Promise<Row['sides']> {
  const system = consistentSystemFor(a)
  const analysis = analyze(a)
  const contenders = eachVariant((key) => {
    const { heading, options } = VARIANTS[key]
    return contender(heading.replace('\n', ' '), system, options.scaling ? { ...options, analysis } : options)
  })
  return bench.race(name, contenders, paceFor(analysis.flops) === 'full' ? 'brief' : 'once')
}

/** That a scaling fails is a result of the study, so it is a fact here and not a rejection. */
function contender(name: string, system: System<SparseMatrix>, options: SparseLdlOptions): Contender {
  const run = async (): Promise<Trial> => {
    const trial = { times: {}, facts: {}, check(): void {} }
    try {
      const { factor, times } = timedPhases((onProgress) => ldl(system.a, { ...options, threads: THREADS, onProgress }))
      trial.facts = { entries: factor.stats.nnz, delayed: factor.pivoting.delayed }
      Object.assign(trial.facts, { error: backwardError(system, factor.solve(system.b)) })
      if (isAccurate(system, await refinedSolution(system, uncheckedSolver(factor, system.a)))) trial.times = times
    } catch (error) {
      if (!(error instanceof ChollaError && (error.code === 'SINGULAR' || error.code === 'NON_FINITE'))) throw error
    }
    return trial
  }
  return { name, start: async (): Promise<Runner> => ({ first: await run(), repeat: run }) }
}

function eachVariant<T>(value: (key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.keys(VARIANTS).map((key) => [key, value(key)]))
}

function hasSolved(side: Standing | undefined): side is Standing {
  return side?.times.firstFactor !== undefined
}

function fact(side: Standing | undefined, name: string): number | undefined {
  return side?.facts[name] === undefined ? undefined : Number(side.facts[name])
}

function resultTables(rows: Row[]): Table[] {
  const results = (title: string, cell: (side: Standing | undefined) => Cell | undefined): Table =>
    table<string>(
      title,
      { matrix: 'Matrix', ...HEADINGS },
      rows.map(({ matrix, sides }) => ({ matrix, ...eachVariant((key) => cell(sides[key])) })),
    )
  return [
    results('Delayed pivots', (side) => fact(side, 'delayed')),
    results('Stored entries', (side) => fact(side, 'entries')),
    results('Scaling and factorization, ms', (side) => side?.times.firstFactor?.best),
    results('Backward error before refinement', (side) => fact(side, 'error')),
  ]
}

function profileTables(rows: Row[]): Table[] {
  const profile = (what: string, factors: number[], statistic: (side: Standing) => number): Table => {
    const ifSolved = (side: Standing | undefined): number | undefined => (hasSolved(side) ? statistic(side) : undefined)
    const problems = rows.map(({ sides }) => eachVariant((key) => ifSolved(sides[key])))
    return profileTable(`Profile of ${what}: share of matrices within α times the best`, HEADINGS, problems, factors)
  }
  return [
    profile('delayed pivots', [1, 2, 10, 100, 1000], ({ facts }) => 1 + Number(facts.delayed)),
    profile('entries', [1, 1.1, 1.5, 2, 10], ({ facts }) => Number(facts.entries)),
    profile('time', [1, 1.1, 1.5, 2, 10], ({ times }) => times.firstFactor.best),
    profile('backward error before refinement', [1, 10, 100, 1000], ({ facts }) => Number(facts.error)),
  ]
}
