/** Our ranks beside ScaLAPACK's, under a real mpirun. Ours run the built command. */
import { spawnSync } from 'node:child_process'
import { skipWithout } from '@cholla/testing'
import { expect, test } from 'vitest'
import { PROGRAM } from '../src/locations.ts'
import { predictedTraffic } from '../src/models/mpi-costs.ts'
import type { Driver } from '../src/peers/driver.ts'
import { chollaJob, factorAndSolve, load, OUR_RANKS, trafficOf } from '../src/peers/mpi.ts'
import { inspect } from '../src/peers/peer.ts'
import { SCALAPACK, scalapackJob } from '../src/peers/scalapack.ts'
import { checkDistributed, type Distributed } from '../src/problems/distributed.ts'

const missing = (await Promise.all([OUR_RANKS, SCALAPACK].map(inspect))).flatMap((status) =>
  'missing' in status ? status.missing : [],
)

/** Prime orders. The dense matrix has more tiles than lie between two votes. */
const SHAPES: Distributed[] = [
  { order: 263, blockSize: 7 },
  { order: 1009, bandwidth: 13 },
]

async function solved(job: Driver, problem: Distributed) {
  await load(job, problem)
  const { x, check } = await factorAndSolve(job, problem)
  check()
  return x
}

const largest = (values: Float64Array) => Math.max(...values.map(Math.abs))

test.for([1, 2, 3, 4])(
  '%i ranks agree with pdpotrs and pdpbtrs, and send what the model says',
  async (ranks, context) => {
    if (missing.length > 0) skipWithout(context, `Open MPI and ScaLAPACK. ${missing.join(' ')}`)
    const [ours, theirs] = [chollaJob(ranks, { isNative: false }), scalapackJob(ranks)]
    context.onTestFinished(async () => void (await Promise.all([ours.close(), theirs.close()])))
    for (const shape of SHAPES) {
      for (const triangle of ['lower', 'upper'] as const) {
        const problem = { ...shape, triangle }
        const x = await solved(ours, problem)
        const expected = await solved(theirs, {
          ...problem,
          gridRows: ranks === 4 ? 2 : triangle === 'upper' ? ranks : 1,
        })
        const difference = largest(x.map((value, k) => value - expected[k]))
        expect(difference / largest(expected), JSON.stringify(problem)).toBeLessThan(30 * Number.EPSILON)
        expect(await trafficOf(ours)).toEqual(predictedTraffic(shape, ranks, shape.blockSize))

        x[x.length - 1] += 1e-9
        expect(() => checkDistributed(shape, x)).toThrow('wrong solution')
      }
    }
  },
)

test('the suites say what to install', () => {
  const { status, stdout } = spawnSync(process.execPath, [PROGRAM, 'mpi', 'mpi-model'], {
    encoding: 'utf8',
    env: { ...process.env, PATH: '' },
  })
  expect(status).toBe(0)
  expect(stdout).toMatch(/Cholla on MPI is left out.*apt-get install openmpi-bin/)
  expect(stdout).toMatch(/ScaLAPACK is left out.*apt-get install .*libscalapack-openmpi-dev/)
})
