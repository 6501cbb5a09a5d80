import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { type LuJob, luRunner } from './lu/multifrontal/job.ts'
import { type QrJob, qrRunner } from './qr/fronts/job.ts'

/** All jobs share one program, so that a worker compiles the kernels once. */
export type Job = LuJob | QrJob

export function runnerFor(kernels: KernelSet, job: Job): TaskRunner {
  return job.kind === 'qr' ? qrRunner(kernels, job) : luRunner(kernels, job)
}
