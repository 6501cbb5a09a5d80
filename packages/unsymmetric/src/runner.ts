import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { type LuJob, luRunner } from './lu/multifrontal/job.ts'

/** All jobs share one program, so that a worker compiles the kernels once. */
export type Job = LuJob

export function runnerFor(kernels: KernelSet, job: Job): TaskRunner {
  return luRunner(kernels, job)
}
