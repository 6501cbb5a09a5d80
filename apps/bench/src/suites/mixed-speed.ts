/** What mixed precision saves on a large problem. */
import type { SparseMatrix } from '@cholla/core'
import { analyze, type SolveOptions, solve } from 'cholla'
import { paceFor, THREADS } from '../contenders/pace.ts'
import type { Contender, Runner, Standing, Trial } from '../harness/race.ts'
import { type Findings, geometricMean, MEGABYTE, ratio, type Table, table } from '../harness/results.ts'
import type { Bench } from '../harness/suite.ts'
import { timed } from '../harness/timing.ts'
import { isSingular, matrixSet, narrowed } from '../problems/matrices.ts'
import { backwardError, checkSolution, consistentSystemFor, type System } from '../problems/system.ts'

const COLUMNS: Table['columns'] = {
  matrix: 'Matrix',
  precision: 'Precision',
  time: 'ms',
  megabytes: 'Factor, MB',
  error: 'Backward error',
  stage: 'Stage',
}

type Sides = Partial<Record<'double' | 'mixed', Standing>>

export async function mixedSpeed(bench: Bench): Promise<Findings> {
  const set = narrowed(matrixSet(bench.settings, { names: ['laplace3d:50'] }), (source) => !isSingular(source))
  const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a))
  bench.notes.push('Factor plus solve is the best of at most three runs above 1e9 operations, and one run above 3e11.')
  const lines = rows.flatMap(({ matrix, double, mixed }) =>
    [double, mixed].flatMap((side) => (side ? [{ matrix, precision: side.name, ...side.times, ...side.facts }] : [])),
  )
  return {
    tables: [table('Factor plus solve on two threads, given the analysis', COLUMNS, lines)],
    figures: [
      figure('Factor plus solve: time of double over mixed', geometricMean, speedUp, { atLeast: 1.4 }),
      figure('Factor memory: mixed over double', geometricMean, memoryRatio, { atMost: 0.6 }),
    ],
  }
}

function measure(bench: Bench, name: string, a: SparseMatrix): Promise<Sides> {
  const system = consistentSystemFor(a)
  const analysis = analyze(a)
  const options = { analysis, threads: THREADS }
  const contenders = {
    double: contender('double', system, options),
    mixed: contender('mixed', system, { ...options, precision: 'mixed' }),
  }
  return bench.race(name, contenders, paceFor(analysis.flops))
}

function contender(name: string, system: System<SparseMatrix>, options: SolveOptions): Contender {
  const run = (): Trial => {
    const { result, milliseconds } = timed(() => solve(system.a, system.b, options))
    const { x, stats, stage } = result
    return {
      times: { time: milliseconds },
      facts: { megabytes: stats.bytes / MEGABYTE, error: backwardError(system, x), stage },
      check: () => checkSolution(system, x),
    }
  }
  return { name, start: (): Runner => ({ first: run(), repeat: run }) }
}

function speedUp({ double, mixed }: Sides): number | undefined {
  return ratio(double?.times.time.best, mixed?.times.time.best)
}

function memoryRatio({ double, mixed }: Sides): number | undefined {
  return double && mixed && Number(mixed.facts.megabytes) / Number(double.facts.megabytes)
}
