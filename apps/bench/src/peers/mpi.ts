/** Solvers that run as jobs of Open MPI on this machine alone. Ours and ScaLAPACK take the same commands. */
import { type Contender, messageOf, type Runner, type Trial } from '../harness/race.ts'
import { PROGRAM } from '../locations.ts'
import type { Traffic } from '../models/mpi-costs.ts'
import { PROBE_FLAG, RANK_DRIVER } from '../probes/child.ts'
import { importMpi, type RankSettings } from '../probes/rank-driver.ts'
import { checkDistributed, type Distributed, encoded } from '../problems/distributed.ts'
import { BLAS_CHOICES } from './blas.ts'
import { Driver } from './driver.ts'
import { installAdvice, type ScriptPeer } from './peer.ts'

/** Shared memory only, any number of ranks, and no delay when a job is ended. */
const FLAGS = [
  '--quiet --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader',
  '--mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0',
].flatMap((line) => line.split(' '))

export const MPI_PACKAGES: readonly string[] = ['openmpi-bin', 'libopenmpi-dev']

export const OUR_RANKS: ScriptPeer = {
  name: 'Cholla on MPI',
  async versions(): Promise<string[]> {
    await importMpi()
    return [await versionOf(chollaJob(1, { isNative: false }), MPI_PACKAGES)]
  },
}

/** Every job gets the same OpenBLAS kernels, on one thread a rank. */
export function startJob(ranks: number, ...command: string[]): Driver {
  const environment = { ...BLAS_CHOICES[0].environment, OPENBLAS_NUM_THREADS: '1' }
  return new Driver('mpirun.openmpi', environment, [...FLAGS, '-n', String(ranks), ...command])
}

export function chollaJob(ranks: number, settings: RankSettings): Driver {
  return startJob(ranks, process.execPath, '--expose-gc', PROGRAM, PROBE_FLAG, RANK_DRIVER, JSON.stringify(settings))
}

/** Ends the job afterwards. */
export function withJob<T>(job: Driver, action: (job: Driver) => Promise<T>): Promise<T> {
  return action(job).finally(() => job.close())
}

export function versionOf(job: Driver, packages: readonly string[]): Promise<string> {
  return withJob(job, () => job.text('version')).catch((error) => {
    throw new Error(`its job does not start (${messageOf(error)}). ${installAdvice(packages)}`)
  })
}

/** Only our ranks tell their memory: the most that one holds, and the most by which one grew. */
export async function load(
  job: Driver,
  problem: Distributed,
): Promise<{ localBytes?: number; residentBytes?: number }> {
  return JSON.parse(await job.text('load', encoded(problem)))
}

/** A factorization of the loaded problem and one solve, each timed between barriers. */
export async function factorAndSolve(job: Driver, problem: Distributed): Promise<Trial & { x: Float64Array }> {
  const { factor, solve } = JSON.parse(await job.text('run'))
  const x = new Float64Array(await job.bytes('solution'))
  return { x, times: { factor, solve, total: factor + solve }, check: () => checkDistributed(problem, x) }
}

/** What `traffic()` counted on each of our ranks during the last factorization. */
export async function trafficOf(job: Driver): Promise<Traffic[]> {
  const all = new Float64Array(await job.bytes('traffic'))
  return Array.from({ length: all.length / 2 }, (_, rank) => ({ messages: all[2 * rank], bytes: all[2 * rank + 1] }))
}

export function jobContender(name: string, start: () => Driver, problem: Distributed): Contender {
  return {
    name,
    async start(atEnd): Promise<Runner> {
      const job = start()
      atEnd(() => job.close())
      await load(job, problem)
      const { check } = await factorAndSolve(job, problem)
      return { first: { times: {}, check }, repeat: () => factorAndSolve(job, problem) }
    },
  }
}

export function chollaContender(ranks: number, isNative: boolean, problem: Distributed): Contender {
  const name = `Cholla, ${isNative ? 'native' : 'WebAssembly'}`
  return jobContender(name, () => chollaJob(ranks, { isNative }), problem)
}
