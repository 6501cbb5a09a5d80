import type { SparseMatrix } from '@cholla/core'
import { toGeneral } from '@cholla/sparse/internal'
import { qr, solve } from 'cholla'
import { THREADS } from '../contenders/pace.ts'
import { type Contender, fasterOf, type Trial } from '../harness/race.ts'
import { type Findings, figure, geometricMean, largest, type Maybe, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { type Timing, timed } from '../harness/timing.ts'
import { SPQR, spqrContenders } from '../peers/spqr.ts'
import { gridGradient, type LeastSquares, leastSquaresFor, trialOf } from '../problems/least-squares.ts'
import { matrixSet, type Reference } from '../problems/matrices.ts'

interface Row {
  readonly shape: string
  readonly rank: Maybe
  readonly peerRank: Maybe
  readonly rankError: Maybe
  readonly residual: Maybe
  readonly residualError: Maybe
  readonly ours: Timing | undefined
  readonly peer: Timing | undefined
  readonly time: Maybe
}

const COLUMNS = {
  matrix: 'Matrix',
  shape: 'Shape',
  rank: 'Rank\nCholla',
  peerRank: 'Rank\nSPQR',
  residual: 'Residual\nCholla',
  residualError: 'Off the\nreference',
  ours: 'ms\nCholla',
  peer: 'ms\nSPQR',
  time: 'Over\nSPQR',
}

const [GRID, QUICK_GRID] = [700, 60]

export const leastSquares: Suite = {
  name: 'least-squares',
  summary: 'sparse QR beside SuiteSparseQR: rank, residual and time',
  peers: [SPQR],
  needs: 'any-shape',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const { sizes, matrices, quick } = bench.settings
    const set = matrixSet(bench.settings, { groups: ['rectangular'] })
    const survey = await bench.survey(set, (a, { name, reference }) => measure(bench, name, toGeneral(a), reference))
    const grids: (Row & { matrix: string })[] = []
    for (const k of sizes?.map((n) => Math.round(Math.sqrt(n))) ?? (matrices ? [] : [quick ? QUICK_GRID : GRID])) {
      const matrix = `gradient of a ${k} × ${k} grid`
      grids.push({ matrix, ...(await measure(bench, matrix, gridGradient(k), { rank: k * k - 1 })) })
    }
    const title = 'From A and b(i) = cos(i) to x. Cholla finds the shortest x and checks it, and SPQR finds a basic one'
    return {
      tables: [table(title, COLUMNS, [...survey.rows, ...grids])],
      figures: [
        survey.figure('Error of the rank, largest', largest, (row) => row.rankError, { atMost: 0 }),
        survey.figure('Error of the residual norm, largest', largest, (row) => row.residualError, { atMost: 1e-8 }),
        survey.figure('Time over SuiteSparseQR, geometric mean', geometricMean, (row) => row.time),
        ...grids.flatMap(({ matrix, rankError, time }) => [
          figure(`Error of the rank, ${matrix}`, rankError ?? null, { atMost: 0 }),
          figure(`Time over SuiteSparseQR, ${matrix}`, time ?? null),
        ]),
      ],
    }
  },
}

async function measure(
  bench: Bench,
  name: string,
  a: SparseMatrix,
  reference: Pick<Reference, 'rank' | 'residualNorm'> = {},
): Promise<Row> {
  const problem = leastSquaresFor(a)
  const contenders = { ours: ownContender(problem), ...(bench.has(SPQR) && spqrContenders(problem)) }
  const { ours, one, two } = await bench.race(name, contenders)
  const peer = fasterOf('solve', one, two)
  const [rank, residual] = [ours && Number(ours.facts.rank), ours && Number(ours.facts.residual)]
  return {
    ...{ shape: `${a.rows} × ${a.cols}`, rank, residual, ours: ours?.times.solve, peer: peer?.times.solve },
    peerRank: peer && Number(peer.facts.rank),
    rankError: difference(rank, reference.rank),
    residualError: difference(residual, reference.residualNorm),
    time: ratio(ours?.times.solve.best, peer?.times.solve.best),
  }
}

function difference(found: number | undefined, expected: number | undefined): Maybe {
  if (expected === undefined) return null
  return found === undefined ? undefined : Math.abs(found - expected)
}

function ownContender(problem: LeastSquares): Contender {
  const { a, b } = problem
  const trial = (phase: string): Trial => {
    const { result, milliseconds } = timed(() => {
      if (a.rows !== a.cols) return solve(a, b, { threads: THREADS })
      const factor = qr(a, { threads: THREADS, keepQ: false, rhs: b })
      return { x: factor.solveRhs(), rank: factor.rank }
    })
    return trialOf(problem, result.x, Number(result.rank), { [phase]: milliseconds })
  }
  return { name: 'Cholla, QR', start: () => ({ first: trial('first'), repeat: () => trial('solve') }) }
}
