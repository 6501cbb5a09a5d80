import type { DenseMatrix } from '@cholla/core'
import { convert } from 'cholla'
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

/** The last argument of the driver's `load`. */
export const STORAGE = { full: 0, packed: 1 } as const

export function openblasContenders(system: System<DenseMatrix<'float64'>>): BlasContenders {
  const setup = { peer: OPENBLAS, system, problem: [system.a.rows, system.a.data, system.b, STORAGE.full] }
  return underEachBlas('OpenBLAS dpotrf', (name, environment) => peerSolver(name, environment, setup))
}

export function openblasPackedContenders(system: System<DenseMatrix<'float64'>>): BlasContenders {
  const { rows, data } = convert(system.a, 'packed', { triangle: 'lower' })
  const setup = { peer: OPENBLAS, system, problem: [rows, data, system.b, STORAGE.packed] }
  return underEachBlas('OpenBLAS dpptrf', (name, environment) => peerSolver(name, environment, setup))
}
