import type { SparseMatrix } from '@cholla/core'
import { hermitianLower } from '@cholla/sparse/internal'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { checkSolution, refinedSolution, type System } from '../problems/system.ts'
import { BLAS_KERNELS, underTargetBlas } from './blas.ts'
import { Driver, type Environment } from './driver.ts'
import { type CompiledPeer, compile } from './peer.ts'

export const MUMPS: CompiledPeer = {
  name: 'MUMPS',
  driver: 'mumps',
  flags: ['-ldmumps_seq', '-lopenblas'],
  packages: ['libmumps-seq-dev', 'libopenblas-dev'],
  environments: BLAS_KERNELS.slice(0, 1),
}

/** For a real matrix. */
export function mumpsContenders(system: System<SparseMatrix>): Record<'mumpsOne' | 'mumpsTwo', Contender> {
  const { one, two } = underTargetBlas('MUMPS', (name, environment) => contender(name, environment, system))
  return { mumpsOne: one, mumpsTwo: two }
}

function contender(name: string, environment: Environment, system: System<SparseMatrix>): Contender {
  return {
    name,
    async start(atEnd): Promise<Runner> {
      const { rows, colPtr, rowIndex, values } = hermitianLower('A', system.a)
      const driver = new Driver(compile(MUMPS), environment)
      atEnd(() => driver.close())
      const { threads } = await driver.step('load', rows, colPtr, rowIndex, values)
      const { milliseconds: analyze, ordering } = await driver.step('analyze')
      const { times, facts, check } = await factorAndSolve(driver, system)
      return {
        first: { times: { analyze, firstFactor: times.refactor }, facts: { threads, ordering, ...facts }, check },
        repeat: () => factorAndSolve(driver, system),
      }
    },
  }
}

async function factorAndSolve(driver: Driver, system: System): Promise<Trial> {
  const { milliseconds, ...facts } = await driver.step('factor')
  const x = await refinedSolution(system, async (b) => new Float64Array(await driver.bytes('solve', b)))
  return { times: { refactor: milliseconds }, facts, check: () => checkSolution(system, x) }
}
