/** Distributed Cholesky on two ranks beside ScaLAPACK, and the memory of a rank as their number grows. */
import type { Contender } from '../harness/race.ts'
import { type Findings, figure, joined, largestOfAll, MEGABYTE, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { NATIVE } from '../peers/cholla.ts'
import { chollaContender, chollaJob, load, OUR_RANKS, withJob } from '../peers/mpi.ts'
import { SCALAPACK, scalapackContenders } from '../peers/scalapack.ts'
import { nameOf, QUICK_ORDER, type Shape, shapesFor, TARGET_ORDER } from '../problems/distributed.ts'

const TIMED_RANKS = 2
const MEMORY_RANKS = [1, 2, 3, 4]
const TARGET = { atMost: 1.25 }

const TIME_COLUMNS = { name: 'Solver', factor: 'Factor', solve: 'Solve', total: 'Both' }
const MEMORY_COLUMNS = {
  ranks: 'Ranks',
  held: 'localBytes\nMB',
  grown: 'Growth of resident\nmemory, MB',
  part: 'Part of\nthe whole',
  excess: 'Ranks ×\nthat part',
}

export const mpi: Suite = {
  name: 'mpi',
  summary: 'distributed dense and band Cholesky beside ScaLAPACK; it needs MPI, and runs only when named',
  peers: [OUR_RANKS, SCALAPACK, NATIVE],
  takes: 'nothing',
  reads: ['sizes'],
  isOptIn: true,
  async run(bench: Bench): Promise<Findings> {
    if (!bench.has(OUR_RANKS)) return joined([])
    const { sizes, quick } = bench.settings
    const parts: Findings[] = []
    for (const order of sizes ?? [quick ? QUICK_ORDER : TARGET_ORDER]) {
      const caveat = order === TARGET_ORDER ? undefined : 'not the standard size'
      for (const shape of shapesFor(order))
        parts.push(await times(bench, shape, caveat), await memory(bench, shape, caveat))
    }
    return joined(parts)
  },
}

async function times(bench: Bench, shape: Shape, caveat?: string): Promise<Findings> {
  const problem = nameOf(shape)
  const peers = bench.has(SCALAPACK)
    ? await bench.attempt(`${problem}, ScaLAPACK's layouts`, () => scalapackContenders(TIMED_RANKS, shape))
    : undefined
  const contenders: Record<string, Contender | undefined> = {
    native: bench.has(NATIVE) ? chollaContender(TIMED_RANKS, true, shape) : undefined,
    wasm: chollaContender(TIMED_RANKS, false, shape),
    ...Object.fromEntries((peers ?? []).map((peer) => [peer.name, peer])),
  }
  const standings = await bench.race(problem, contenders)
  const time = (key: string): number | undefined => standings[key]?.times.total.best
  // Without all its layouts there is no answer, as a slower one would flatter our side.
  const theirs = peers?.map(({ name }) => time(name))
  const best = theirs?.every((one) => one !== undefined) ? Math.min(...theirs) : undefined
  const rows = Object.values(standings).flatMap((standing) => {
    if (!standing) return []
    const { factor, solve, total } = standing.times
    return { name: standing.name, factor, solve, total }
  })
  return {
    tables: [table(`${problem}: ${TIMED_RANKS} ranks, ms`, TIME_COLUMNS, rows)],
    figures: [
      figure(`${problem}: time of native over ScaLAPACK`, ratio(time('native'), best), TARGET, caveat),
      figure(`${problem}: time of WebAssembly over ScaLAPACK`, ratio(time('wasm'), best)),
    ],
  }
}

/** The whole is what a single rank holds. Each count of ranks is a new job. */
async function memory(bench: Bench, shape: Shape, caveat?: string): Promise<Findings> {
  const problem = nameOf(shape)
  const uses = []
  for (const ranks of MEMORY_RANKS) {
    const use = await bench.attempt(`${problem}, memory on ${ranks}`, () =>
      withJob(chollaJob(ranks, { isNative: false }), (job) => load(job, shape)),
    )
    uses.push({ ranks, held: ratio(use?.localBytes, MEGABYTE), grown: ratio(use?.residentBytes, MEGABYTE) })
  }
  const whole = uses[0].held
  const rows = uses.map((use) => {
    const part = ratio(use.held, whole)
    return { ...use, part, excess: part && use.ranks * part }
  })
  const worst = largestOfAll(rows.map(({ excess }) => excess))
  return {
    tables: [table(`${problem}: the matrix on the fullest rank`, MEMORY_COLUMNS, rows)],
    figures: [figure(`${problem}: ranks × fullest rank / whole, at worst`, worst, TARGET, caveat)],
  }
}
