import type { DenseMatrix } from '@cholla/core'
import { convert } from 'cholla'
import type { System } from '../problems/system.ts'
import { BLAS_KERNELS, type BlasContenders, underEachBlas } from './blas.ts'
import { Driver } from './driver.ts'
import { type CompiledPeer, compile } from './peer.ts'
import { type Problem, reuseContender } from './solver.ts'

export const OPENBLAS: CompiledPeer = {
  name: 'OpenBLAS',
  driver: 'openblas',
  flags: ['-lopenblas'],
  packages: ['libopenblas-dev'],
  environments: BLAS_KERNELS,
}

/** The last argument of the driver's `load`. */
export const STORAGE = { full: 0, packed: 1 } as const

export function denseProblem(system: System<DenseMatrix<'float64'>>): Problem {
  return { system, load: [system.a.rows, system.a.data, system.b, STORAGE.full] }
}

export function openblasContenders(system: System<DenseMatrix<'float64'>>): BlasContenders {
  return contenders('OpenBLAS dpotrf', denseProblem(system))
}

export function openblasPackedContenders(system: System<DenseMatrix<'float64'>>): BlasContenders {
  const { rows, data } = convert(system.a, 'packed', { triangle: 'lower' })
  return contenders('OpenBLAS dpptrf', { system, load: [rows, data, system.b, STORAGE.packed] })
}

function contenders(routine: string, problem: Problem): BlasContenders {
  return underEachBlas(routine, (name, environment) =>
    reuseContender({ name, launch: () => new Driver(compile(OPENBLAS), environment) }, problem),
  )
}
