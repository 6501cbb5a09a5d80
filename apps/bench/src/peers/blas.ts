/** The settings under which a peer that calls OpenBLAS runs. */
import { existsSync, readFileSync } from 'node:fs'
import type { Contender } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import type { Environment } from './driver.ts'

const HAS_AVX2 = existsSync('/proc/cpuinfo') && /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8'))

/** The kernels that the targets refer to. */
const AVX2: Environment = { OPENBLAS_CORETYPE: 'Haswell' }
const OWN_CHOICE: Environment = { OPENBLAS_CORETYPE: undefined }

export const BLAS_KERNELS: readonly Environment[] = HAS_AVX2 ? [AVX2, OWN_CHOICE] : [OWN_CHOICE]

export type BlasContenders = Partial<Record<'avx2One' | 'avx2Two' | 'ownOne' | 'ownTwo', Contender>>

/** A peer on one and on two threads, with AVX2 kernels where the processor has them, and with OpenBLAS's choice. */
export function underEachBlas(
  name: string,
  make: (name: string, environment: Environment) => Contender,
): BlasContenders {
  const under = (label: string, kernels: Environment, threads: number): Contender =>
    make(`${name}, ${label} kernels, ${onThreads(threads)}`, {
      ...kernels,
      OPENBLAS_NUM_THREADS: String(threads),
    })
  return {
    ...(HAS_AVX2 && { avx2One: under('AVX2', AVX2, 1), avx2Two: under('AVX2', AVX2, 2) }),
    ownOne: under('own', OWN_CHOICE, 1),
    ownTwo: under('own', OWN_CHOICE, 2),
  }
}
