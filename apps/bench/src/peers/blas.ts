/** The settings under which a peer that calls OpenBLAS runs. */
import { existsSync, readFileSync } from 'node:fs'
import type { Contender } from '../harness/race.ts'
import { onThreads } from '../harness/results.ts'
import type { Environment } from './driver.ts'

const HAS_AVX2 = existsSync('/proc/cpuinfo') && /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8'))

export interface BlasKernels {
  readonly label: 'AVX2' | "OpenBLAS's own"
  readonly environment: Environment
}

/** The kernels that the targets refer to. */
export const AVX2: BlasKernels = { label: 'AVX2', environment: { OPENBLAS_CORETYPE: 'Haswell' } }
export const OWN_CHOICE: BlasKernels = { label: "OpenBLAS's own", environment: { OPENBLAS_CORETYPE: undefined } }

/** Those that this processor has. */
export const BLAS_CHOICES: readonly BlasKernels[] = HAS_AVX2 ? [AVX2, OWN_CHOICE] : [OWN_CHOICE]
export const BLAS_KERNELS: readonly Environment[] = BLAS_CHOICES.map(({ environment }) => environment)

export type BlasContenders = Partial<Record<'avx2One' | 'avx2Two' | 'ownOne' | 'ownTwo', Contender>>

type Maker<T> = (name: string, environment: Environment) => T

export function underBlas<T>(name: string, { label, environment }: BlasKernels, threads: number, make: Maker<T>): T {
  return make(`${name}, ${label} kernels, ${onThreads(threads)}`, {
    ...environment,
    OPENBLAS_NUM_THREADS: String(threads),
  })
}

/** A peer on one and on two threads, with AVX2 kernels where the processor has them, and with OpenBLAS's choice. */
export function underEachBlas(name: string, make: Maker<Contender>): BlasContenders {
  return {
    ...(HAS_AVX2 && { avx2One: underBlas(name, AVX2, 1, make), avx2Two: underBlas(name, AVX2, 2, make) }),
    ownOne: underBlas(name, OWN_CHOICE, 1, make),
    ownTwo: underBlas(name, OWN_CHOICE, 2, make),
  }
}

/** A peer on one and on two threads, with AVX2 kernels, or with OpenBLAS's choice if the processor has none. */
export function underTargetBlas(name: string, make: Maker<Contender>): Record<'one' | 'two', Contender> {
  const [kernels] = BLAS_CHOICES
  return { one: underBlas(name, kernels, 1, make), two: underBlas(name, kernels, 2, make) }
}
