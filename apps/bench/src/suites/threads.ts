/** The speed-up on two real threads, and on more cores in a simulation. */
import type { SparseMatrix } from '@cholla/core'
import { analyze } from '@cholla/symbolic'
import { type Recording, tracedContender } from '../contenders/traced.ts'
import {
  type Chart,
  type Findings,
  geometricMean,
  type LinesChart,
  largest,
  ratio,
  type TimelineChart,
  table,
} from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import type { Timing } from '../harness/timing.ts'
import { firstStart, PRIORITIES, type Priority, replay, simulatedTrace } from '../models/replay.ts'
import { quickOrStandardSet } from '../problems/matrices.ts'
import { systemFor } from '../problems/system.ts'

const CORES = [2, 4, 8, 16, 32, 64]
/** As many as the thesis measured. */
const TARGET_CORES = 8

/** The fastest run on one thread and on two, and the spread of all. */
interface Runs {
  readonly one?: Recording
  readonly two?: Recording
  readonly oneTime?: Timing
  readonly twoTime?: Timing
}
type Row = Runs & { matrix: string }

const REAL_COLUMNS = {
  matrix: 'Matrix',
  tasks: 'Tasks',
  oneTime: 'Real\n1 thread',
  twoTime: 'Real\n2 threads',
  speedUp: 'Real\nspeed-up',
  predicted: '2 cores simulated,\ntask times of 1 thread',
  replayed: '2 cores simulated,\ntask times of 2 threads',
}

const SIMULATION_COLUMNS = {
  matrix: 'Matrix',
  cores: 'Simulated\ncores',
  criticalPath: 'Critical path,\ntask times of 1 thread',
  simple: 'Simple,\ntask times of 1 thread',
  contended: 'Critical path,\ntask times of 2 threads',
}

export const threads: Suite = {
  name: 'threads',
  summary: 'the speed-up of sparse Cholesky on two threads, and a simulation of 4 to 64 cores',
  peers: [],
  needs: 'definite',
  async run(bench: Bench): Promise<Findings> {
    const set = quickOrStandardSet(bench.settings, ['laplace3d:50'], ['laplace3d:32'])
    const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a))
    const simulated = (priority: Priority): string =>
      `Simulation: speed-up on ${TARGET_CORES} cores, ${PRIORITIES[priority]} priorities`
    const check = (source: string): string => `Simulation of 2 cores with the task times of ${source}: relative error`
    return {
      tables: [
        table('Refactor, ms', REAL_COLUMNS, rows.map(realLine)),
        table('Simulation: speed-up over the real run on 1 thread', SIMULATION_COLUMNS, rows.flatMap(simulatedLines)),
      ],
      figures: [
        figure('Speed-up on 2 real threads', geometricMean, realSpeedUp, { atLeast: 1.75 }),
        figure(simulated('criticalPath'), geometricMean, (row) => speedUp(row, row.one, 'criticalPath', TARGET_CORES), {
          atLeast: 6.5,
        }),
        figure(simulated('simple'), geometricMean, (row) => speedUp(row, row.one, 'simple', TARGET_CORES)),
        // The first tests the model of scheduling. The second also holds what two threads cost each other.
        figure(check('2 threads'), largest, (row) => errorOnTwo(row, row.two), { atMost: 0.05 }),
        figure(check('1 thread'), largest, (row) => errorOnTwo(row, row.one)),
      ],
      charts: rows.flatMap(chartsOf),
    }
  },
}

async function measure(bench: Bench, name: string, a: SparseMatrix): Promise<Runs> {
  const [system, analysis] = [systemFor(a), analyze(a)]
  const recordings: Record<'one' | 'two', Recording[]> = { one: [], two: [] }
  const { one, two } = await bench.race(name, {
    one: tracedContender(system, analysis, 1, (run) => recordings.one.push(run)),
    two: tracedContender(system, analysis, 2, (run) => recordings.two.push(run)),
  })
  const [oneTime, twoTime] = [one?.times.refactor, two?.times.refactor]
  return {
    oneTime,
    twoTime,
    one: recordings.one.find(({ milliseconds }) => milliseconds === oneTime?.best),
    two: recordings.two.find(({ milliseconds }) => milliseconds === twoTime?.best),
  }
}

function realSpeedUp({ one, two }: Runs): number | undefined {
  return ratio(one?.milliseconds, two?.milliseconds)
}

function speedUp({ one }: Runs, source: Recording | undefined, priority: Priority, cores: number): number | undefined {
  return ratio(one?.milliseconds, source && replay(source, priority, cores))
}

/** Relative to the real run on two threads. */
function errorOnTwo({ two }: Runs, source: Recording | undefined): number | undefined {
  return two && source && Math.abs(replay(source, 'criticalPath', 2) / two.milliseconds - 1)
}

function realLine(row: Row): Record<keyof typeof REAL_COLUMNS, string | number | Timing | undefined> {
  const { matrix, one, two, oneTime, twoTime } = row
  const [predicted, replayed] = [one, two].map((source) => source && replay(source, 'criticalPath', 2))
  return { matrix, tasks: one?.trace.graph.count, oneTime, twoTime, speedUp: realSpeedUp(row), predicted, replayed }
}

function simulatedLines(row: Row): Record<keyof typeof SIMULATION_COLUMNS, string | number | undefined>[] {
  return [...CORES, Infinity].map((cores) => ({
    matrix: row.matrix,
    cores: cores === Infinity ? 'unlimited' : cores,
    criticalPath: speedUp(row, row.one, 'criticalPath', cores),
    simple: speedUp(row, row.one, 'simple', cores),
    contended: speedUp(row, row.two, 'criticalPath', cores),
  }))
}

function chartsOf(row: Row): Chart[] {
  const { matrix, one, two } = row
  if (!one || !two) return []
  const simulated = { ...one, trace: simulatedTrace(one, 'criticalPath', TARGET_CORES) }
  const cores = Array.from({ length: TARGET_CORES }, (_, core) => `Core ${core + 1}`)
  return [
    speedUpChart(row),
    timeline(`${matrix}: the tasks of a real refactor on two threads`, two, ['Calling thread', 'Worker']),
    timeline(`${matrix}: a simulation of ${TARGET_CORES} cores, critical path priorities`, simulated, cores),
  ]
}

function speedUpChart(row: Row): LinesChart {
  const counts = [1, ...CORES]
  const simulated = (Object.keys(PRIORITIES) as Priority[]).map((priority) => ({
    name: `Simulated, ${PRIORITIES[priority]} priorities`,
    points: counts.map((x) => ({ x, y: speedUp(row, row.one, priority, x) })),
  }))
  const real = {
    name: 'Real',
    points: [
      { x: 1, y: 1 },
      { x: 2, y: realSpeedUp(row) },
    ],
  }
  return {
    kind: 'lines',
    title: `${row.matrix}: speed-up, a simulation beyond two cores`,
    x: { label: 'Cores', log: true },
    y: { label: 'Speed-up', log: true },
    series: [...simulated, real, { name: 'Ideal', points: counts.map((x) => ({ x, y: x })), isReference: true }],
  }
}

function timeline(title: string, { trace, kinds }: Recording, threadNames: readonly string[]): TimelineChart {
  const origin = firstStart(trace)
  const tasks = kinds.map((kind, task) => ({ kind, start: trace.start[task] - origin, end: trace.end[task] - origin }))
  const lanes = threadNames.map((name, thread) => ({
    name,
    tasks: tasks.filter(({ kind }, task) => trace.thread[task] === thread && kind !== 'join'),
  }))
  return { kind: 'timeline', title, lanes }
}
