/** One interior point method over several linear solvers, as in chapter 8 of Hogg's thesis. */
import type { LinprogOptions } from 'cholla'
import { judge, programContender, solveWithCholla, surveyPrograms } from '../contenders/linear-programs.ts'
import { profileTable } from '../harness/profile.ts'
import type { Standing } from '../harness/race.ts'
import { type Cell, type Findings, geometricMean, type Maybe, mean, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'

const VARIANTS: Record<string, [name: string, options: LinprogOptions]> = {
  normal: ['Normal equations', { method: 'normal-equations' }],
  normalMixed: ['Normal equations, mixed', { method: 'normal-equations', precision: 'mixed' }],
  augmented: ['Augmented system', { method: 'augmented-system' }],
  augmentedMixed: ['Augmented system, mixed', { method: 'augmented-system', precision: 'mixed' }],
  auto: ['Auto', {}],
}
const KEYS = Object.keys(VARIANTS)

/** Five variants leave time to repeat only the quick solves. */
const SLOW_MILLISECONDS = 100

/** A dense column fills the normal equations. A larger factor counts as a failure, as it would take many minutes. */
const MAX_FACTOR_BYTES = 2 ** 28

const FACTORS = [1, 1.1, 1.5, 2, 10]

interface Row {
  readonly standings: Partial<Record<string, Standing>>
  /** Only those with an answer that is not wrong. */
  readonly solved: Partial<Record<string, Standing>>
}

const timeOf = (standing: Standing | undefined): Maybe => standing?.times.solve.best
const iterationsOf = (standing: Standing | undefined): Maybe => standing && Number(standing.facts.iterations)

export const lpDirections: Suite = {
  name: 'lp-directions',
  summary: 'linear programs by the normal equations and the augmented system, in double and mixed precision',
  peers: [],
  takes: 'programs',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    bench.notes.push(`Beyond ${SLOW_MILLISECONDS} ms a time is a single run`)
    const { rows, figure } = await surveyPrograms(bench, async (program, { name, reference }): Promise<Row> => {
      const contenders = byVariant((key) => {
        const [variant, options] = VARIANTS[key]
        return programContender(variant, program, SLOW_MILLISECONDS, () =>
          solveWithCholla(program, { ...options, maxFactorBytes: MAX_FACTOR_BYTES }),
        )
      })
      const standings = await bench.race(name, contenders)
      const isSolved = (key: string): boolean =>
        ['right', 'unjudged'].includes(judge(bench, name, standings[key], reference))
      return { standings, solved: byVariant((key) => (isSolved(key) ? standings[key] : undefined)) }
    })
    const names = byVariant((key) => VARIANTS[key][0])
    const headings = byVariant((key) => names[key].replace(' ', '\n'))
    const listing = (title: string, cell: (standing: Standing) => Cell) =>
      table<string>(
        title,
        { matrix: 'Program', ...headings },
        rows.map((row) => ({ matrix: row.matrix, ...byVariant((key) => cellOf(row, key, cell)) })),
      )
    const profiles = Object.entries({ time: timeOf, iterations: iterationsOf }).map(([what, statistic]) => ({
      what,
      problems: rows.map(({ solved }) => byVariant((key) => statistic(solved[key]))),
    }))
    return {
      tables: [
        listing('Milliseconds', ({ times }) => times.solve),
        listing('Iterations', ({ facts }) => facts.iterations),
        ...profiles.map(({ what, problems }) =>
          profileTable(`Profile of ${what}: share of programs within α times the best`, headings, problems, FACTORS),
        ),
      ],
      figures: [
        ...KEYS.map((key) =>
          figure(`${names[key]}: share solved`, mean, ({ solved }) => Number(solved[key] !== undefined)),
        ),
        ...KEYS.filter((key) => key !== 'auto').map((key) =>
          figure(
            `${names[key]}: time over auto where both solve, geometric mean`,
            geometricMean,
            ({ solved }) => ratio(timeOf(solved[key]), timeOf(solved.auto)) ?? null,
          ),
        ),
      ],
      charts: profiles.map(({ what, problems }) => ({
        kind: 'profile',
        title: `Linear programs: ${what}`,
        variants: names,
        problems,
      })),
    }
  },
}

function byVariant<T>(value: (key: string) => T): Record<string, T> {
  return Object.fromEntries(KEYS.map((key) => [key, value(key)]))
}

/** A failure shows how it ended. */
function cellOf({ standings, solved }: Row, key: string, cell: (standing: Standing) => Cell): Cell | undefined {
  const standing = solved[key]
  return standing ? cell(standing) : standings[key] && `(${standings[key].facts.status})`
}
