import type { Contender } from '../harness/race.ts'
import type { Distributed, Shape } from '../problems/distributed.ts'
import type { Driver } from './driver.ts'
import { factorAndSolve, jobContender, load, MPI_PACKAGES, startJob, versionOf, withJob } from './mpi.ts'
import { type CompiledPeer, compile, type ScriptPeer } from './peer.ts'

const DRIVER: CompiledPeer = {
  name: 'ScaLAPACK',
  driver: 'scalapack',
  compiler: 'mpicc.openmpi',
  flags: ['-lscalapack-openmpi', '-lopenblas', '-lm'],
  packages: [...MPI_PACKAGES, 'libscalapack-openmpi-dev', 'libopenblas-dev'],
}

export const SCALAPACK: ScriptPeer = {
  name: DRIVER.name,
  versions: async () => [await versionOf(scalapackJob(1), DRIVER.packages)],
}

const BLOCK_SIZES = [32, 64, 128, 256, 384]

/** One run of each layout is too noisy to name the best, so this many go on to the race. */
const FINALISTS = 3

export function scalapackJob(ranks: number): Driver {
  return startJob(ranks, compile(DRIVER))
}

/** ScaLAPACK in its fastest layouts, out of both triangles and, for a dense matrix, every grid and a few block sizes. */
export async function scalapackContenders(ranks: number, shape: Shape): Promise<Contender[]> {
  const layouts = layoutsOf(ranks, shape)
  const finalists = layouts.length > FINALISTS ? (await fastestFirst(ranks, layouts)).slice(0, FINALISTS) : layouts
  return finalists.map((problem) => {
    const { triangle, blockSize, gridRows } = problem
    const grid = gridRows ? `, blocks of ${blockSize}, ${gridRows} × ${ranks / gridRows} grid` : ''
    return jobContender(`ScaLAPACK, ${triangle}${grid}`, () => scalapackJob(ranks), problem)
  })
}

function layoutsOf(ranks: number, shape: Shape): Distributed[] {
  const triangles = (['lower', 'upper'] as const).map((triangle) => ({ ...shape, triangle }))
  if (shape.bandwidth !== undefined) return triangles
  const divisors = Array.from({ length: ranks }, (_, k) => k + 1).filter((rows) => ranks % rows === 0)
  return triangles.flatMap((problem) =>
    divisors.flatMap((gridRows) => BLOCK_SIZES.map((blockSize) => ({ ...problem, gridRows, blockSize }))),
  )
}

function fastestFirst(ranks: number, layouts: readonly Distributed[]): Promise<Distributed[]> {
  return withJob(scalapackJob(ranks), async (job) => {
    const runs = []
    for (const problem of layouts) {
      await load(job, problem)
      const { times, check } = await factorAndSolve(job, problem)
      check()
      runs.push({ problem, time: times.total })
    }
    return runs.sort((a, b) => a.time - b.time).map(({ problem }) => problem)
  })
}
