/** The caller's side of an async call. Only the options that cannot be cloned are checked here. */

import { ChollaError, type DType, type Progress } from '@cholla/core'
import { checkOptionKeys, optionsFor } from '@cholla/core/internal'
import { checkListener, executionFor } from '@cholla/dense/internal'
import type { KernelChoice } from '@cholla/kernels'
import { type KernelSource, kernelSource } from '@cholla/kernels/internal'
import { callRemotely, checkFactory, checkThreads } from '@cholla/scheduler/internal'
import type { AnyMatrix } from '../formats.ts'
import type { SolveOptions } from '../options.ts'
import type { Request } from './handle.ts'
import { type FactorSnapshot, restore } from './snapshot.ts'

/** What the async calls take besides the options of their synchronous twins. */
export interface AsyncOptions {
  /** Ends the work, and rejects with `ABORTED`, whose `cause` is the signal's reason. */
  signal?: AbortSignal
}

type Options = SolveOptions & AsyncOptions
type Arguments = { call: Request['call']; A: AnyMatrix; b?: unknown }

export function send<Result>(args: Arguments, keys: readonly string[], given: Options): Promise<Result> {
  checkOptionKeys(given, [...keys, 'signal'], `${args.call}Async`)
  const known = optionsFor(keys, given)
  const { onProgress, createWorker, kernels, ...options } = known
  const { signal } = given
  if (known.factor !== undefined) throw cannotCross('factor')
  if (known.outOfCore !== undefined && args.call !== 'solve') throw cannotCross('outOfCore')
  checkListener(onProgress)
  checkFactory(createWorker)
  const threads = checkThreads(options.threads)
  const request = {
    ...args,
    options: { ...options, threads },
    kernels: kernels === undefined ? undefined : sourceOf(args.A, kernels),
  }
  const loadScript = async (): Promise<string> => (await import('./script.ts')).script
  return callRemotely<Result, Progress>(request, { loadScript, createWorker, threads, signal, onReport: onProgress })
}

/** The factor moves to this thread, without a copy. */
export async function sendForFactor(args: Arguments, keys: readonly string[], given: Options): Promise<object> {
  const sent = send<FactorSnapshot>(args, keys, given)
  const [dtype, { threads, createWorker, kernels }] = [args.A?.dtype, given]
  return restore(await sent, executionFor(dtype, { threads, createWorker, kernels }))
}

function sourceOf(a: { dtype: DType } | undefined, kernels: KernelChoice): KernelSource {
  const source = kernelSource(a?.dtype as DType, kernels)
  if (source !== undefined) return source
  throw new ChollaError('INVALID_ARGUMENT', 'An async call runs in a worker, so its kernels must name their module')
}

function cannotCross(option: string): ChollaError {
  return new ChollaError(
    'INVALID_ARGUMENT',
    `With '${option}', the factor cannot pass between threads. Use the synchronous call`,
  )
}
