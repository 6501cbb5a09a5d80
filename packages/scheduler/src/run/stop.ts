/** A browser gives a terminated worker seconds to end by itself, so the workers of an async call also watch a flag. */
import { ChollaError } from '@cholla/core'
import { canShareMemory, sharedArray } from '../memory/shared-memory.ts'
import type { TaskRunner } from './program.ts'
import { ticker } from './progress.ts'

/** A shared word. Without shared memory, the one thing that a busy worker can notice is that a blob's URL is revoked. */
export type StopFlag = Int32Array | string

/** A content security policy would take a request for a blob as a violation. */
export function newStopFlag(mayUseBlobs: boolean): StopFlag {
  return canShareMemory() || !mayUseBlobs ? sharedArray(Int32Array, 1) : URL.createObjectURL(new Blob())
}

export function raise(flag: StopFlag): void {
  if (typeof flag === 'string') URL.revokeObjectURL(flag)
  else Atomics.store(flag, 0, 1)
}

let isRaised: (() => boolean) | undefined

/** A worker serves one crew for life, and so watches one flag. */
export function watch(flag: StopFlag): void {
  isRaised ??= typeof flag === 'string' ? pollerOf(flag) : () => Atomics.load(flag, 0) !== 0
}

function pollerOf(url: string): () => boolean {
  const isDue = ticker()
  const canPoll = isReadable(url)
  return () => canPoll && isDue() && !isReadable(url)
}

function isReadable(url: string): boolean {
  try {
    const request = new XMLHttpRequest()
    request.open('GET', url, false)
    request.send()
    return true
  } catch {
    return false
  }
}

export function throwIfStopped(): void {
  if (isRaised?.()) throw new ChollaError('ABORTED', 'The call was stopped')
}

export function stoppable(run: TaskRunner): TaskRunner {
  if (!isRaised) return run
  return (task) => {
    throwIfStopped()
    run(task)
  }
}
