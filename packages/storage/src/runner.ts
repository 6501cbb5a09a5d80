/** The jobs that helpers can join. */
import type { DenseMatrix, StoredMatrix } from '@cholla/core'
import { type FailureCell, hasFailedBefore, recordFailure, type TileTask } from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { sweepBackward, sweepForward } from './tiles/sweeps.ts'
import { factorTile, invertTile, squareTile } from './tiles/tasks.ts'
import type { StoredTiling } from './tiles/tiling.ts'
import { Workbench } from './tiles/workbench.ts'

export type Job = { a: StoredMatrix; tiling: StoredTiling } & (
  | { kind: 'factor'; tasks: readonly TileTask[]; failure: FailureCell }
  | { kind: 'invert' | 'square'; tasks: readonly TileTask[] }
  | { kind: 'forward' | 'backward'; strips: readonly DenseMatrix[] }
)

export function runnerFor(kernels: KernelSet, job: Job): TaskRunner {
  const bench = new Workbench(kernels, job.a, job.tiling)
  switch (job.kind) {
    case 'factor':
      return (task) => {
        if (hasFailedBefore(job.failure, job.tiling.bounds[job.tasks[task].col])) return
        const failed = factorTile(bench, job.tasks[task])
        if (failed >= 0) recordFailure(job.failure, failed)
      }
    case 'invert':
      return (task) => invertTile(bench, job.tasks[task].row, job.tasks[task].col)
    case 'square':
      return (task) => squareTile(bench, job.tasks[task].row, job.tasks[task].col)
    case 'forward':
      return (task) => sweepForward(bench, job.strips[task])
    case 'backward':
      return (task) => sweepBackward(bench, job.strips[task])
  }
}
