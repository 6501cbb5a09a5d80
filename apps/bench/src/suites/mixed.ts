import type { SparseMatrix } from '@cholla/core'
import { type SolveStage, solve } from 'cholla'
import { THREADS } from '../contenders/pace.ts'
import { type Figure, type Findings, joined, largest, mean, sum, type Table, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { timed } from '../harness/timing.ts'
import { isSingular, matrixSet, narrowed } from '../problems/matrices.ts'
import { backwardError, consistentSystemFor, SOLVED, type System } from '../problems/system.ts'
import { mixedSpeed } from './mixed-speed.ts'

/** The most that a solution may be off by, even with a warning. */
const WORST_WITH_WARNING = 1e-13

const STAGES: Record<SolveStage | 'failed', string> = {
  direct: 'After the first solve',
  refinement: 'After iterative refinement',
  fgmres: 'After FGMRES',
  double: 'After the fall-back to double',
  failed: `Failed: above ${SOLVED}`,
}

interface Outcome {
  readonly error: number
  readonly warnings: string[]
  readonly stage: SolveStage
  readonly milliseconds: number
}
type Precision = 'double' | 'mixed'
type Row = Record<Precision, Outcome> & { matrix: string; group: string }

export const mixed: Suite = {
  name: 'mixed',
  summary: 'solve in mixed precision beside double: backward errors, stages, time and memory',
  peers: [],
  needs: 'symmetric',
  run: async (bench: Bench): Promise<Findings> => joined([await accuracy(bench), await mixedSpeed(bench)]),
}

async function accuracy(bench: Bench): Promise<Findings> {
  const set = narrowed(matrixSet(bench.settings, { groups: ['indefinite', 'spd'] }), (source) => !isSingular(source))
  const { rows, figure } = await bench.survey(set, (a, { reference }) => {
    const system = consistentSystemFor(a)
    return { group: reference?.group ?? 'other', double: outcome(system, 'double'), mixed: outcome(system, 'mixed') }
  })
  const errorFigures = (precision: Precision): Figure[] => [
    figure(`Largest backward error, ${precision}`, largest, (row) => row[precision].error, {
      atMost: WORST_WITH_WARNING,
    }),
    figure(`Errors above ${SOLVED} without a warning, ${precision}`, sum, (row) => Number(isSilent(row[precision])), {
      atMost: 0,
    }),
  ]
  return {
    tables: [errorTable(rows), stageTable(rows)],
    figures: [
      ...errorFigures('double'),
      ...errorFigures('mixed'),
      figure('Share of fall-backs to double', mean, (row) => Number(row.mixed.stage === 'double'), { atMost: 0.2 }),
    ],
  }
}

function outcome(system: System<SparseMatrix>, precision: Precision): Outcome {
  const { result, milliseconds } = timed(() => solve(system.a, system.b, { threads: THREADS, precision }))
  const warnings = result.warnings.map(({ code }) => code)
  return { error: backwardError(system, result.x), warnings, stage: result.stage, milliseconds }
}

function isSilent({ error, warnings }: Outcome): boolean {
  return !(error <= SOLVED) && !warnings.includes('INACCURATE')
}

function errorTable(rows: Row[]): Table {
  const columns = {
    matrix: 'Matrix',
    doubleError: 'Error\ndouble',
    mixedError: 'Error\nmixed',
    stage: 'Stage',
    doubleTime: 'ms\ndouble',
    mixedTime: 'ms\nmixed',
    doubleWarnings: 'Warnings\ndouble',
    mixedWarnings: 'Warnings\nmixed',
  }
  const lines = rows.map(({ matrix, double, mixed }) => ({
    matrix,
    doubleError: double.error,
    mixedError: mixed.error,
    stage: mixed.stage,
    doubleTime: double.milliseconds,
    mixedTime: mixed.milliseconds,
    doubleWarnings: double.warnings.join('\n'),
    mixedWarnings: mixed.warnings.join('\n'),
  }))
  return table('Backward error of solve for b = A x, and one run with its analysis', columns, lines)
}

/** As table 5.4 of Hogg's thesis. */
function stageTable(rows: Row[]): Table {
  const groups = [...new Set(rows.map(({ group }) => group))]
  const lines = Object.entries(STAGES).map(([key, stage]) => {
    const exits = rows.filter(({ mixed }) => (mixed.error <= SOLVED ? mixed.stage : 'failed') === key)
    const counts = groups.map((group) => [group, exits.filter((row) => row.group === group).length])
    return { stage, ...Object.fromEntries(counts), all: exits.length, share: exits.length / rows.length }
  })
  const columns = { stage: 'Stage', ...Object.fromEntries(groups.map((group) => [group, group])) }
  const title = 'Matrices that leave the mixed solver at each stage'
  return table<string>(title, { ...columns, all: 'All', share: 'Share' }, rows.length > 0 ? lines : [])
}
