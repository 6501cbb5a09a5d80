/** A browser gives a terminated worker seconds to end by itself, so one that runs a call also watches a flag. */
import { ChollaError } from '@cholla/core'
import type { TaskRunner } from './program.ts'

let flag: Int32Array | undefined

export function watchStopFlag(cell: Int32Array): void {
  flag = cell
}

export function throwIfStopped(): void {
  if (flag && Atomics.load(flag, 0) !== 0) throw new ChollaError('ABORTED', 'The call was stopped')
}

export function stoppable(run: TaskRunner): TaskRunner {
  if (!flag) return run
  return (task) => {
    throwIfStopped()
    run(task)
  }
}
