/** The kernels and threads of a call, and how a task graph runs on them. The sparse packages use this too. */
import type { DType, ProgressListener, Values } from '@cholla/core'
import { allocate, arrayTypeOf, checkObject, invalidArgument, widthOf } from '@cholla/core/internal'
import { type KernelChoice, type KernelSet, kernelSet } from '@cholla/kernels'
import { type KernelSource, kernelSource, loadKernels } from '@cholla/kernels/internal'
import { runGraph, type TaskGraph, type TaskRunner } from '@cholla/scheduler'
import { sharedArray, type ThreadOptions, threadsFor } from '@cholla/scheduler/internal'

/** About two milliseconds of work. Less than this does not repay the start of a worker, even over many calls. */
const PARALLEL_FLOPS = 4e7

/** The kernels and threads of a call. */
export interface ExecutionOptions extends ThreadOptions {
  /** By default `'simd'`. */
  kernels?: KernelChoice
}

export const EXECUTION_KEYS: readonly string[] = ['threads', 'createWorker', 'kernels']

export interface Execution {
  readonly kernels: KernelSet
  /** How helpers get the same kernels, if they can. */
  readonly source: KernelSource | undefined
  readonly threads: number
}

export function executionFor(dtype: DType, options: ExecutionOptions): Execution {
  checkObject('options', options)
  const threads = threadsFor(options)
  const kernels = kernelSet(dtype, options.kernels)
  const source = kernelSource(dtype, options.kernels)
  return { kernels, source, threads: source === undefined ? 1 : threads }
}

/** `execution`, on one thread if the work is small. */
export function scaledTo(execution: Execution, flops: number): Execution {
  return flops >= PARALLEL_FLOPS || execution.threads === 1 ? execution : { ...execution, threads: 1 }
}

/** Zeros that every thread of `execution` can read and write. */
export function allocateFor({ kernels: { dtype }, threads }: Execution, entries: number): Values {
  return threads === 1 ? allocate(dtype, entries) : sharedArray<Values>(arrayTypeOf(dtype), widthOf(dtype) * entries)
}

export function checkListener(onProgress: unknown): asserts onProgress is ProgressListener | undefined {
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress)
  }
}

/** Makes the function that runs the tasks of a job in one thread. */
export type RunnerFactory<Job> = (kernels: KernelSet, job: Job) => TaskRunner

export interface Program<Job> {
  readonly name: string
  readonly runnerFor: RunnerFactory<Job>
  /** The text of a script whose default export is `helperEntry(runnerFor)`. */
  readonly text: string
}

interface Envelope<Job> {
  readonly dtype: DType
  readonly source: KernelSource
  readonly job: Job
}

export type HelperEntry<Job> = (envelope: Envelope<Job>) => Promise<TaskRunner>

export function helperEntry<Job>(runnerFor: RunnerFactory<Job>): HelperEntry<Job> {
  return async ({ dtype, source, job }) => runnerFor(await loadKernels(dtype, source), job)
}

/** Runs the tasks of a job, and gives the number of threads that took part. */
export function execute<Job>(
  { kernels, source, threads }: Execution,
  program: Program<Job>,
  graph: TaskGraph,
  job: Job,
  onProgress?: (fraction: number) => void,
): number {
  const helpers = source && {
    program: program.text,
    name: program.name,
    job: { dtype: kernels.dtype, source, job } satisfies Envelope<Job>,
  }
  return runGraph(graph, { run: program.runnerFor(kernels, job), helpers, threads, onProgress }).threads
}

/** Takes the fraction of a factorization that is done. */
export type Report = ((fraction: number) => void) | undefined

export function reportTo(onProgress: ProgressListener | undefined): Report {
  return onProgress && ((fraction) => onProgress({ phase: 'factor', fraction }))
}
