import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { type FactorJob, factorRunner } from '../cholesky/job.ts'
import { type InverseJob, inverseRunner } from '../inverse/job.ts'
import { type LdlJob, ldlRunner } from '../ldl/job.ts'
import { type SolveJob, solveRunner } from '../solve/many.ts'
import { type SweepJob, sweepRunner } from '../solve/one.ts'

/** All jobs share one program, so that a worker compiles the kernels once. */
export type Job = FactorJob | LdlJob | SolveJob | SweepJob | InverseJob

export function runnerFor(kernels: KernelSet, job: Job): TaskRunner {
  if (job.kind === 'ldl') return ldlRunner(kernels, job)
  if (job.kind === 'inverse') return inverseRunner(kernels, job)
  if (job.kind === 'sweeps') return sweepRunner(kernels, job)
  return job.kind === 'factor' ? factorRunner(kernels, job) : solveRunner(kernels, job)
}
