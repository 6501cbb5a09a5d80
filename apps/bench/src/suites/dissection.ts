import type { SparseMatrix } from '@cholla/core'
import { nestedDissection } from '@cholla/ordering'
import { analyze } from 'cholla'
import { orderingRunner } from '../contenders/ordering.ts'
import type { Standing } from '../harness/race.ts'
import { type Findings, geometricMean, largest, type Maybe, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { type Timing, timed } from '../harness/timing.ts'
import { CHOLMOD_CHOICE, cholmodChoiceContender, METIS, metisContender } from '../peers/orderings.ts'
import { matrixSet } from '../problems/matrices.ts'

const MATRICES = { groups: ['spd', 'indefinite'], names: ['laplace2d:1000', 'laplace3d:50', 'brick3d:24'] }

/** The target for time applies from this order on. Smaller matrices are ordered once, for their fill. */
const TIMED_FROM = 10_000

const DISSECTION_COLUMNS = {
  matrix: 'Matrix',
  n: 'n',
  fill: 'Entries of L\nCholla',
  metisFill: 'Entries of L\nMETIS',
  fillRatio: 'Fill\nratio',
  time: 'ms\nCholla',
  metisTime: 'ms\nMETIS',
  timeRatio: 'Time\nratio',
}

const CHOICE_COLUMNS = {
  matrix: 'Matrix',
  choice: 'Choice\nCholla',
  autoFill: 'Entries of L\nCholla',
  cholmodChoice: 'Choice\nCHOLMOD',
  cholmodFill: 'Entries of L\nCHOLMOD',
  autoRatio: 'Fill\nratio',
}

type Dissected = Record<'fill' | 'metisFill' | 'fillRatio' | 'timeRatio', Maybe> &
  Record<'time' | 'metisTime', Timing | undefined>

type Chosen = Record<'autoFill' | 'cholmodFill' | 'autoRatio', Maybe> &
  Record<'choice' | 'cholmodChoice', string | number | undefined>

export const dissection: Suite = {
  name: 'dissection',
  summary: "nested dissection beside METIS, and the 'auto' ordering beside CHOLMOD's default",
  peers: [METIS, CHOLMOD_CHOICE],
  async run(bench: Bench): Promise<Findings> {
    const { rows, figure } = await bench.survey(matrixSet(bench.settings, MATRICES), async (a, { name }) => ({
      n: a.rows,
      ...(await dissect(bench, name, a)),
      ...(await choose(bench, name, a)),
    }))
    const time = `Time over METIS, n ≥ ${TIMED_FROM.toLocaleString('en-US')}`
    return {
      tables: [
        table('Nested dissection on all threads, best of at most 3', DISSECTION_COLUMNS, rows),
        table('The default ordering', CHOICE_COLUMNS, rows),
      ],
      figures: [
        figure('Fill over METIS, geometric mean', geometricMean, (row) => row.fillRatio, { atMost: 1.05 }),
        figure('Fill over METIS, worst', largest, (row) => row.fillRatio, { atMost: 1.25 }),
        figure(`${time}, geometric mean`, geometricMean, (row) => row.timeRatio),
        figure(`${time}, worst`, largest, (row) => row.timeRatio, { atMost: 2 }),
        figure("Fill of 'auto' over CHOLMOD's default, geometric mean", geometricMean, (row) => row.autoRatio, {
          atMost: 1,
        }),
      ],
    }
  },
}

async function dissect(bench: Bench, name: string, a: SparseMatrix): Promise<Dissected> {
  const isTimed = a.rows >= TIMED_FROM
  const contenders = {
    ours: { name: 'Cholla', start: () => orderingRunner(a, async () => timed(() => nestedDissection(a))) },
    ...(bench.has(METIS) && { metis: metisContender(a) }),
  }
  const { ours, metis } = await bench.race(name, contenders, isTimed ? 'brief' : 'once')
  const [fill, metisFill] = [ours, metis].map(fillOf)
  const [time, metisTime] = [ours, metis].map((side) => (isTimed ? side?.times.order : undefined))
  const timeRatio = isTimed ? ratio(time?.best, metisTime?.best) : null
  return { fill, metisFill, fillRatio: ratio(fill, metisFill), time, metisTime, timeRatio }
}

async function choose(bench: Bench, name: string, a: SparseMatrix): Promise<Chosen> {
  const { ordering: choice, permutation } = analyze(a, { ordering: 'auto' })
  const autoFill = analyze(a, { ordering: permutation }).nnzL
  const contenders = bench.has(CHOLMOD_CHOICE) ? { cholmod: cholmodChoiceContender(a) } : {}
  const { cholmod } = await bench.race(name, contenders, 'once')
  const cholmodFill = fillOf(cholmod)
  return {
    choice,
    autoFill,
    cholmodChoice: cholmod?.facts.choice,
    cholmodFill,
    autoRatio: ratio(autoFill, cholmodFill),
  }
}

function fillOf(standing: Standing | undefined): number | undefined {
  return standing && Number(standing.facts.fill)
}
