/** Cholla in a process of its own: OpenBLAS picks its kernels as it loads, and a heap should hold one solver. */
import { onThreads } from '../harness/results.ts'
import { PROGRAM } from '../locations.ts'
import { PROBE_FLAG, SOLVER_DRIVER } from '../probes/child.ts'
import type { SolverSettings } from '../probes/solver-driver.ts'
import { BLAS_CHOICES, type BlasKernels } from './blas.ts'
import { Driver } from './driver.ts'
import type { ScriptPeer } from './peer.ts'
import type { SolverProcess } from './solver.ts'

export const OUR_SIDES = { wasm: 'WebAssembly', native: 'native' } as const
export type OurSide = keyof typeof OUR_SIDES

export const NATIVE: ScriptPeer = {
  name: 'Cholla with native kernels',
  async versions(): Promise<string[]> {
    const driver = chollaSolver({ format: 'dense', threads: 1 }, BLAS_CHOICES[0]).launch()
    return [await driver.text('version').finally(() => driver.close())]
  },
}

/** On WebAssembly, or on the system's BLAS with the given kernels. */
export function chollaSolver(settings: Omit<SolverSettings, 'isNative'>, blas?: BlasKernels): SolverProcess {
  const input: SolverSettings = { ...settings, isNative: blas !== undefined }
  const args = ['--expose-gc', PROGRAM, PROBE_FLAG, SOLVER_DRIVER, JSON.stringify(input)]
  return {
    name: `Cholla, ${blas ? `native, ${blas.label} kernels` : 'WebAssembly'}, ${onThreads(settings.threads)}`,
    launch: () => new Driver(process.execPath, blas?.environment, args),
  }
}
