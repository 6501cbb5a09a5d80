/** A new dense factor on one thread, beside the libraries of npm. */
import { cholesky } from 'cholla'
import { callContender } from '../contenders/calls.ts'
import { type Findings, figure, type LinesChart, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import type { Timing } from '../harness/timing.ts'
import { ML_MATRIX, mlMatrixContender, NUMPY_TS, numpyContender } from '../peers/npm.ts'
import { definiteMatrix, gigaflopsOf } from '../problems/dense.ts'
import { checkSolution, systemFor } from '../problems/system.ts'

/** By order, the least speed over the faster peer. */
const TARGETS = new Map([
  [4, 1],
  [16, 1],
  [64, 1],
  [256, 1],
  [1000, 4],
  [2000, 4],
])
/** Beyond it the runs of ml-matrix add up to seconds. */
const LARGEST_QUICK_ORDER = 256

const LIBRARIES = { cholla: 'Cholla', numpy: NUMPY_TS.name, mlMatrix: ML_MATRIX.name }
const COLUMNS = { n: 'n', ...LIBRARIES, speed: 'Speed over\nthe faster peer' }

type Library = keyof typeof LIBRARIES
type Row = Record<Library, Timing | undefined> & { n: number; speed: number | undefined }

export const denseNpm: Suite = {
  name: 'dense-npm',
  summary: 'dense Cholesky on one thread beside numpy-ts and ml-matrix, from tiny to large',
  peers: [NUMPY_TS, ML_MATRIX],
  takes: 'nothing',
  reads: ['sizes'],
  run: compare,
}

async function compare(bench: Bench): Promise<Findings> {
  const { sizes, quick } = bench.settings
  const rows: Row[] = []
  for (const n of sizes ?? [...TARGETS.keys()].filter((n) => !quick || n <= LARGEST_QUICK_ORDER))
    rows.push(await measure(bench, n))
  return {
    tables: [table('A new factor on one thread, µs', COLUMNS, rows.map(inMicroseconds))],
    figures: rows.map(({ n, speed }) => {
      const atLeast = TARGETS.get(n)
      return figure(`n = ${n}: speed over the faster npm peer`, speed, atLeast ? { atLeast } : undefined)
    }),
    charts: [rateChart(rows)],
  }
}

async function measure(bench: Bench, n: number): Promise<Row> {
  const system = systemFor(definiteMatrix('float64', n))
  const standings = await bench.race(`n = ${n}`, {
    cholla: callContender(LIBRARIES.cholla, () => ({
      run: () => cholesky(system.a, { threads: 1 }),
      check: (factor) => checkSolution(system, factor.solve(system.b)),
    })),
    ...(bench.has(NUMPY_TS) && { numpy: numpyContender(system) }),
    ...(bench.has(ML_MATRIX) && { mlMatrix: mlMatrixContender(system) }),
  })
  const [cholla, numpy, mlMatrix] = [standings.cholla, standings.numpy, standings.mlMatrix].map((s) => s?.times.call)
  const speed = ratio(numpy && mlMatrix && Math.min(numpy.best, mlMatrix.best), cholla?.best)
  return { n, cholla, numpy, mlMatrix, speed }
}

function inMicroseconds(row: Row): Row {
  const scaled = (time?: Timing): Timing | undefined => time && { ...time, best: 1000 * time.best }
  return { ...row, cholla: scaled(row.cholla), numpy: scaled(row.numpy), mlMatrix: scaled(row.mlMatrix) }
}

function rateChart(rows: readonly Row[]): LinesChart {
  return {
    kind: 'lines',
    title: 'A new dense Cholesky factor on one thread',
    x: { label: 'n', log: true },
    y: { label: 'Gflop/s', log: true },
    series: Object.entries(LIBRARIES).map(([library, name]) => ({
      name,
      points: rows.map((row) => ({ x: row.n, y: gigaflopsOf(row.n, row[library as Library]) })),
    })),
  }
}
