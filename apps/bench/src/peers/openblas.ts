import type { DenseMatrix } from '@cholla/core'
import type { System } from '../problems/system.ts'
import { BLAS_KERNELS, type BlasContenders, underEachBlas } from './blas.ts'
import type { Peer } from './peer.ts'
import { peerSolver } from './solver.ts'

export const OPENBLAS: Peer = {
  name: 'OpenBLAS',
  driver: 'openblas',
  flags: ['-lopenblas'],
  packages: ['libopenblas-dev'],
  environments: BLAS_KERNELS,
}

export function openblasContenders(system: System<DenseMatrix<'float64'>>): BlasContenders {
  const setup = { peer: OPENBLAS, system, problem: [system.a.rows, system.a.data, system.b] }
  return underEachBlas('OpenBLAS dpotrf', (name, environment) => peerSolver(name, environment, setup))
}
