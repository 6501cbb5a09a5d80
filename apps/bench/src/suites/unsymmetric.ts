import type { SparseMatrix } from '@cholla/core'
import { toGeneral } from '@cholla/sparse/internal'
import { lu, solve } from 'cholla'
import { THREADS } from '../contenders/pace.ts'
import { type Contender, fasterOf, type Runner, type Standing, type Trial } from '../harness/race.ts'
import { type Findings, geometricMean, largest, type Maybe, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { timed } from '../harness/timing.ts'
import { UMFPACK, umfpackContenders } from '../peers/umfpack.ts'
import { isSingular, type MatrixSource, matrixSet, narrowed } from '../problems/matrices.ts'
import { backwardError, checkSolution, refinedSolution, type System, systemFor } from '../problems/system.ts'

interface Sides {
  readonly n: number
  readonly ours: Standing | undefined
  readonly peer: Standing | undefined
  /** UMFPACK's entries in the corpus's reference, or else in this run. */
  readonly peerEntries: Maybe
  readonly error: number
}

const COLUMNS = {
  matrix: 'Matrix',
  n: 'n',
  method: 'Method',
  entries: 'Entries',
  fill: 'Over\nUMFPACK',
  ours: 'Cholla',
  peer: 'UMFPACK',
  time: 'Over\nUMFPACK',
  error: 'Backward error\nof solve',
}

export const unsymmetric: Suite = {
  name: 'unsymmetric',
  summary: 'sparse LU beside UMFPACK: entries, time and accuracy',
  peers: [UMFPACK],
  needs: 'nonsingular',
  async run(bench: Bench): Promise<Findings> {
    const all = matrixSet(bench.settings, { groups: ['unsymmetric', 'complex'] })
    const set = narrowed(all, (source) => !isSingular(source))
    const { rows, figure } = await bench.survey(set, (a, source) => measure(bench, toGeneral(a), source))
    const lines = rows.map((row) => ({
      ...row,
      method: row.ours?.facts.method,
      entries: row.ours?.facts.entries,
      fill: fillRatio(row),
      ours: row.ours?.times.factor,
      peer: row.peer?.times.factor,
      time: timeRatio(row),
    }))
    return {
      tables: [table('Entries of L and U, and analysis with factorization in ms, with defaults', COLUMNS, lines)],
      figures: [
        figure('Entries over UMFPACK, geometric mean', geometricMean, fillRatio, { atMost: 1.3 }),
        figure('Entries over UMFPACK, largest', largest, fillRatio, { atMost: 10 }),
        figure('Time over UMFPACK, geometric mean', geometricMean, timeRatio, { atMost: 2 }),
        figure('Time over UMFPACK, largest', largest, timeRatio, { atMost: 10 }),
        figure('Backward error of solve, largest', largest, (row) => row.error, { atMost: 1e-14 }),
      ],
    }
  },
}

async function measure(bench: Bench, a: SparseMatrix, { name, reference }: MatrixSource): Promise<Sides> {
  const system = systemFor(a)
  const error = backwardError(system, solve(a, system.b).x)
  const contenders = { ours: luContender(system), ...(bench.has(UMFPACK) && umfpackContenders(system)) }
  const { ours, one, two } = await bench.race(name, contenders)
  const peer = fasterOf('factor', one, two)
  return { n: a.rows, ours, peer, peerEntries: reference?.fillUmfpack ?? (peer && Number(peer.facts.entries)), error }
}

function luContender(system: System<SparseMatrix>): Contender {
  const trial = async (phase: string): Promise<Trial> => {
    const { result: factor, milliseconds } = timed(() => lu(system.a, { threads: THREADS }))
    const x = await refinedSolution(system, (b) => factor.solve(b))
    const facts = { entries: factor.stats.nnz, method: String(factor.method) }
    return { times: { [phase]: milliseconds }, facts, check: () => checkSolution(system, x) }
  }
  const start = async (): Promise<Runner> => ({ first: await trial('first'), repeat: () => trial('factor') })
  return { name: 'Cholla, LU', start }
}

function fillRatio({ ours, peerEntries }: Sides): Maybe {
  return ratio(ours && Number(ours.facts.entries), peerEntries)
}

function timeRatio({ ours, peer }: Sides): Maybe {
  return ratio(ours?.times.factor.best, peer?.times.factor.best)
}
