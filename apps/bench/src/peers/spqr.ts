import { isComplex } from '@cholla/core/internal'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { type LeastSquares, trialOf } from '../problems/least-squares.ts'
import { BLAS_KERNELS, underTargetBlas } from './blas.ts'
import { Driver, type Environment } from './driver.ts'
import { type CompiledPeer, compile } from './peer.ts'

export const SPQR: CompiledPeer = {
  name: 'SuiteSparseQR',
  driver: 'spqr',
  flags: ['-I/usr/include/suitesparse', '-lspqr', '-lcholmod', '-lopenblas'],
  packages: ['libsuitesparse-dev', 'libopenblas-dev'],
  environments: BLAS_KERNELS.slice(0, 1),
}

export function spqrContenders(problem: LeastSquares): Record<'one' | 'two', Contender> {
  return underTargetBlas('SuiteSparseQR', (name, environment) => contender(name, environment, problem))
}

function contender(name: string, environment: Environment, problem: LeastSquares): Contender {
  return {
    name,
    async start(atEnd): Promise<Runner> {
      const { dtype, rows, cols, colPtr, rowIndex, values } = problem.a
      const driver = new Driver(compile(SPQR), environment)
      atEnd(() => driver.close())
      await driver.step('load', rows, cols, Number(isComplex(dtype)), colPtr, rowIndex, values, problem.b)
      const trial = async (phase: string): Promise<Trial> => {
        const { milliseconds, rank } = await driver.step('solve')
        const x = new Float64Array(await driver.bytes('solution'))
        return trialOf(problem, x, Number(rank), { [phase]: milliseconds })
      }
      return { first: await trial('first'), repeat: () => trial('solve') }
    },
  }
}
