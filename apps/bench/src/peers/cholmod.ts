import { BLAS_KERNELS, type BlasKernels, underBlas } from './blas.ts'
import { Driver } from './driver.ts'
import { type CompiledPeer, compile } from './peer.ts'
import type { SolverProcess } from './solver.ts'

export const CHOLMOD: CompiledPeer = {
  name: 'CHOLMOD',
  driver: 'cholmod',
  flags: ['-I/usr/include/suitesparse', '-rdynamic', '-lcholmod', '-lopenblas'],
  packages: ['libsuitesparse-dev', 'libopenblas-dev'],
  environments: BLAS_KERNELS,
}

/** A solver's own default, or minimum degree. */
export type OrderingChoice = 'auto' | 'amd'

export function cholmodSolver(kernels: BlasKernels, threads: number, ordering: OrderingChoice): SolverProcess {
  return underBlas('CHOLMOD', kernels, threads, (name, environment) => ({
    name,
    launch: () => new Driver(compile(CHOLMOD), environment, [ordering]),
  }))
}
