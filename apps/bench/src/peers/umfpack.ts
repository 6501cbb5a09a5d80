import type { SparseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { checkSolution, refinedSolution, type System } from '../problems/system.ts'
import { BLAS_KERNELS, underTargetBlas } from './blas.ts'
import { Driver, type Environment } from './driver.ts'
import { type CompiledPeer, compile } from './peer.ts'

export const UMFPACK: CompiledPeer = {
  name: 'UMFPACK',
  driver: 'umfpack',
  flags: ['-lumfpack', '-lopenblas'],
  packages: ['libsuitesparse-dev', 'libopenblas-dev'],
  environments: BLAS_KERNELS.slice(0, 1),
}

/** For a general matrix. */
export function umfpackContenders(system: System<SparseMatrix>): Record<'one' | 'two', Contender> {
  return underTargetBlas('UMFPACK', (name, environment) => contender(name, environment, system))
}

function contender(name: string, environment: Environment, system: System<SparseMatrix>): Contender {
  return {
    name,
    async start(atEnd): Promise<Runner> {
      const { dtype, rows, colPtr, rowIndex, values } = system.a
      const driver = new Driver(compile(UMFPACK), environment)
      atEnd(() => driver.close())
      await driver.step('load', rows, Number(isComplex(dtype)), colPtr, rowIndex, values)
      const trial = async (phase: string): Promise<Trial> => {
        const { milliseconds, ...facts } = await driver.step('factor')
        const x = await refinedSolution(system, async (b) => new Float64Array(await driver.bytes('solve', b)))
        return { times: { [phase]: milliseconds }, facts, check: () => checkSolution(system, x) }
      }
      return { first: await trial('first'), repeat: () => trial('factor') }
    },
  }
}
