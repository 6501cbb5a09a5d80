import type { DenseMatrix, DType } from '@cholla/core'
import { flopWeight, notPositiveDefinite } from '@cholla/core/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { GraphBuilder } from '@cholla/scheduler'
import { type Execution, execute } from '../execution.ts'
import { PROGRAM } from '../program.ts'
import { firstFailure, newFailureCell } from '../tiles/first-failure.ts'
import { addTileTasks, type TileTask } from '../tiles/tasks.ts'
import { tilingOf } from '../tiles/tiling.ts'

/** Σ count² over the columns of L, as for a sparse factor. */
export function choleskyFlops(dtype: DType, n: number): number {
  return (flopWeight(dtype) * n * (n + 1) * (2 * n + 1)) / 6
}

/** Overwrites the lower triangle of `a`, which every thread can reach, with L. Gives the threads that took part. */
export function factorLower(execution: Execution, a: DenseMatrix, onProgress?: (fraction: number) => void): number {
  const { failed, threads } = eliminate(execution, a, a.rows, onProgress)
  if (failed >= 0) throw notPositiveDefinite(failed)
  return threads
}

export interface Elimination {
  /** The first pivot that is not positive, or −1. */
  readonly failed: number
  readonly threads: number
}

/** Overwrites the first `pivots` columns of that triangle with those of L, and the rest with the Schur complement. */
export function eliminate(
  execution: Execution,
  a: DenseMatrix,
  pivots: number,
  onProgress?: (fraction: number) => void,
): Elimination {
  if (a.rows <= LEAF_SIZE && pivots === a.rows) {
    const failed = execution.kernels.potrf(a, 'lower')
    if (failed < 0) onProgress?.(1)
    return { failed, threads: 1 }
  }
  const tiling = tilingOf(a.rows, pivots)
  const builder = new GraphBuilder()
  const tasks: TileTask[] = []
  addTileTasks(builder, tiling, [], (task) => tasks.push(task), execution.threads)
  const failure = newFailureCell(execution.threads)
  const job = { kind: 'cholesky', a, tiling, tasks, failure } as const
  const threads = execute(execution, PROGRAM, builder.finish(), job, onProgress)
  return { failed: firstFailure(failure), threads }
}
