import type { SparseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import { permute } from '@cholla/sparse'
import { hermitianLower } from '@cholla/sparse/internal'
import { analyze, cholesky } from 'cholla'
import { callContender } from '../contenders/calls.ts'
import type { Contender } from '../harness/race.ts'
import { type Findings, geometricMean, type Maybe, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import type { Timing } from '../harness/timing.ts'
import { CHOLESKY_SOLVE, choleskySolveContender } from '../peers/npm.ts'
import { QUICK_SET, quickOrStandardSet } from '../problems/matrices.ts'
import { checkSolution, systemFor } from '../problems/system.ts'

/** The peer takes a few seconds at most on each. */
const MATRICES = ['laplace2d:300', 'laplace3d:25', 'brick3d:12', 'wathen100', 'shallow_water1', 'bcsstk25', 'bcsstk38']

/** The peer needs about twenty seconds for this, in each run. */
const MOST_PEER_FLOPS = 2e10

const COLUMNS = {
  matrix: 'Matrix',
  nnzL: 'Entries of L',
  one: 'Cholla\n1 thread',
  two: 'Cholla\n2 threads',
  peer: CHOLESKY_SOLVE.name,
  speed: 'Speed over it\non 1 thread',
}

type Row = Record<'one' | 'two' | 'peer', Timing | undefined> & Record<'nnzL' | 'speed', Maybe>

export const sparseNpm: Suite = {
  name: 'sparse-npm',
  summary: "sparse Cholesky beside npm's cholesky-solve, which is given our ordering",
  peers: [CHOLESKY_SOLVE],
  needs: 'definite',
  async run(bench: Bench): Promise<Findings> {
    const set = quickOrStandardSet(bench.settings, MATRICES, QUICK_SET)
    const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a))
    return {
      tables: [table('Analyse + factor + solve of an ordered matrix, ms', COLUMNS, rows)],
      figures: [figure('Speed over cholesky-solve on one thread, geometric mean', geometricMean, (row) => row.speed)],
    }
  },
}

/** Both sides get the matrix with our ordering applied, so neither is timed for finding or applying it. */
async function measure(bench: Bench, name: string, a: SparseMatrix): Promise<Row> {
  const { permutation, nnzL, flops } = analyze(a)
  const system = systemFor(permute(hermitianLower('A', a), permutation))
  const isWithinReach = !isComplex(a.dtype) && flops <= MOST_PEER_FLOPS
  if (!isWithinReach) bench.notes.push(`${name} is complex or too large for ${CHOLESKY_SOLVE.name}`)
  const ours = (threads: number): Contender =>
    callContender('Cholla', () => ({
      run: () => cholesky(system.a, { ordering: 'natural', threads }).solve(system.b),
      check: (x) => checkSolution(system, x),
    }))
  const standings = await bench.race(name, {
    one: ours(1),
    two: ours(2),
    ...(isWithinReach && bench.has(CHOLESKY_SOLVE) && { peer: choleskySolveContender(system) }),
  })
  const [one, two, peer] = [standings.one, standings.two, standings.peer].map((standing) => standing?.times.call)
  return { nnzL, one, two, peer, speed: ratio(peer?.best, one?.best) }
}
