import type { SparseMatrix } from '@cholla/core'
import { fasterOf, type Standing } from '../harness/race.ts'
import { type Findings, geometricMean, ratio, type Table, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { CHOLMOD, cholmodContenders } from '../peers/cholmod.ts'
import { choleskyContender } from '../problems/cholesky.ts'
import { matrixSet } from '../problems/matrices.ts'
import { systemFor } from '../problems/system.ts'

const MATRICES = ['laplace2d:1000', 'laplace3d:40', 'brick3d:20', 'G2_circuit', 'wathen100', 'bcsstk25', 'bcsstk38']

/** Ours on two threads and on one, and CHOLMOD on its better thread count with either kernels. */
type Sides = { n: number } & Record<'two' | 'one' | 'avx2' | 'own', Standing | undefined>
type Row = Sides & { matrix: string }

export const sparse: Suite = {
  name: 'sparse',
  summary: 'sparse Cholesky beside CHOLMOD, with AMD on both sides',
  peers: [CHOLMOD],
  async run(bench: Bench): Promise<Findings> {
    const set = matrixSet(bench.settings, { names: MATRICES })
    const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a))
    const name = (kernels: string): string => `Refactor time over CHOLMOD with ${kernels} kernels, geometric mean`
    return {
      tables: [refactorTable(rows), phaseTable(rows)],
      figures: [
        figure(name('AVX2'), geometricMean, ({ two, avx2 }) => timeRatio(two, avx2), { atMost: 2 }),
        figure(name('its own'), geometricMean, ({ two, own }) => timeRatio(two, own)),
      ],
    }
  },
}

async function measure(bench: Bench, name: string, a: SparseMatrix): Promise<Sides> {
  const system = systemFor(a)
  const { two, one, avx2One, avx2Two, ownOne, ownTwo } = await bench.race(name, {
    two: choleskyContender(system, 2),
    one: choleskyContender(system, 1),
    ...(bench.has(CHOLMOD) && cholmodContenders(system)),
  })
  return {
    n: a.rows,
    two,
    one,
    avx2: fasterOf('refactor', avx2One, avx2Two),
    own: fasterOf('refactor', ownOne, ownTwo),
  }
}

function timeRatio(ours?: Standing, peers?: Standing): number | undefined {
  return ratio(ours?.times.refactor.best, peers?.times.refactor.best)
}

function refactorTable(rows: Row[]): Table {
  return table(
    'Refactor, ms',
    {
      matrix: 'Matrix',
      n: 'n',
      oneThread: 'Cholla\n1 thread',
      twoThreads: 'Cholla\n2 threads',
      cholmodAvx2: 'CHOLMOD\nAVX2 kernels',
      cholmodOwn: 'CHOLMOD\nown kernels',
      ratio: '2 threads\nover AVX2',
    },
    rows.map(({ matrix, n, one, two, avx2, own }) => ({
      matrix,
      n,
      oneThread: one?.times.refactor,
      twoThreads: two?.times.refactor,
      cholmodAvx2: avx2?.times.refactor,
      cholmodOwn: own?.times.refactor,
      ratio: timeRatio(two, avx2),
    })),
  )
}

function phaseTable(rows: Row[]): Table {
  const columns: Table['columns'] = {
    matrix: 'Matrix',
    solver: 'Solver',
    threads: 'Threads',
    nnzL: 'Entries of L',
    analyze: 'Analyse',
    firstFactor: 'First factor',
    solve: 'Solve',
  }
  const phases = (matrix: string, solver: string, side?: Standing): Table['rows'] =>
    side ? [{ matrix, solver, ...side.facts, ...side.times }] : []
  const lines = rows.flatMap(({ matrix, two, avx2, own }) => [
    ...phases(matrix, `Cholla, ${two?.facts.kernels}`, two),
    ...phases(matrix, `CHOLMOD, ${(avx2 ?? own)?.facts.method}`, avx2 ?? own),
  ])
  return table('The other phases, ms', columns, lines)
}
