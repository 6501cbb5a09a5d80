import type { SparseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import type { System } from '../problems/system.ts'
import { BLAS_KERNELS, type BlasContenders, underEachBlas } from './blas.ts'
import type { Peer } from './peer.ts'
import { peerSolver } from './solver.ts'

export const CHOLMOD: Peer = {
  name: 'CHOLMOD',
  driver: 'cholmod',
  flags: ['-I/usr/include/suitesparse', '-rdynamic', '-lcholmod', '-lopenblas'],
  packages: ['libsuitesparse-dev', 'libopenblas-dev'],
  environments: BLAS_KERNELS,
}

export function cholmodContenders(system: System<SparseMatrix>): BlasContenders {
  const { rows, dtype, colPtr, rowIndex, values } = system.a
  const problem = [rows, Number(isComplex(dtype)), colPtr, rowIndex, values, system.b]
  return underEachBlas('CHOLMOD', (name, environment) =>
    peerSolver(name, environment, { peer: CHOLMOD, system, problem }),
  )
}
