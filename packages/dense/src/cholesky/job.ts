/** A tiled factorization in full storage, as every thread sees it. */
import type { DenseMatrix } from '@cholla/core'
import { block } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { type FailureCell, hasFailedBefore, recordFailure } from '../tiles/first-failure.ts'
import { runTileTask, type TiledMatrix } from '../tiles/run.ts'
import type { TileTask } from '../tiles/tasks.ts'
import { type Tiling, tileSize } from '../tiles/tiling.ts'

export interface CholeskyJob {
  readonly kind: 'cholesky'
  readonly a: DenseMatrix
  readonly tiling: Tiling
  readonly tasks: readonly TileTask[]
  readonly failure: FailureCell
}

export function choleskyRunner(kernels: KernelSet, { a, tiling, tasks, failure }: CholeskyJob): TaskRunner {
  const { bounds } = tiling
  const matrix: TiledMatrix = {
    tiling,
    tile: (row, col) => block(a, bounds[row], bounds[col], tileSize(tiling, row), tileSize(tiling, col)),
  }
  return (index) => {
    if (hasFailedBefore(failure, bounds[tasks[index].col])) return
    const failed = runTileTask(kernels, matrix, tasks[index])
    if (failed >= 0) recordFailure(failure, failed)
  }
}
