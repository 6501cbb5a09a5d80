import type { DenseMatrix, DType } from '@cholla/core'
import { flopWeight, notPositiveDefinite } from '@cholla/core/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { GraphBuilder } from '@cholla/scheduler'
import { type Execution, execute } from '../execution.ts'
import { firstFailure, newFailureCell } from '../first-failure.ts'
import { PROGRAM } from '../program.ts'
import { addTileTasks, type TileTask } from '../tiles/tasks.ts'
import { tilingOf } from '../tiles/tiling.ts'

/** Σ count² over the columns of L, as for a sparse factor. */
export function choleskyFlops(dtype: DType, n: number): number {
  return (flopWeight(dtype) * n * (n + 1) * (2 * n + 1)) / 6
}

/** Overwrites the lower triangle of `a`, which every thread can reach, with L. Gives the threads that took part. */
export function factorLower(execution: Execution, a: DenseMatrix, onProgress?: (fraction: number) => void): number {
  if (a.rows > LEAF_SIZE) return factorByTiles(execution, a, onProgress)
  const failed = execution.kernels.potrf(a, 'lower')
  if (failed >= 0) throw notPositiveDefinite(failed)
  onProgress?.(1)
  return 1
}

function factorByTiles(execution: Execution, a: DenseMatrix, onProgress?: (fraction: number) => void): number {
  const tiling = tilingOf(a.rows, a.rows)
  const builder = new GraphBuilder()
  const tasks: TileTask[] = []
  addTileTasks(builder, tiling, [], (task) => tasks.push(task))
  const failure = newFailureCell(execution.threads)
  const threads = execute(
    execution,
    PROGRAM,
    builder.finish(),
    { kind: 'cholesky', a, tiling, tasks, failure },
    onProgress,
  )
  if (firstFailure(failure) >= 0) throw notPositiveDefinite(firstFailure(failure))
  return threads
}
