/** The task graphs of the tiled algorithms. */
import { addTileTasks, type TileTask, tileSize } from '@cholla/dense/internal'
import { GraphBuilder, type TaskGraph } from '@cholla/scheduler'
import type { StoredTiling } from './tiling.ts'

export interface TilePlan {
  readonly graph: TaskGraph
  readonly tasks: readonly TileTask[]
}

/** A full triangle has the graph of full storage. In a band, a tile has so few updates that they make one task. */
export function factorPlan(tiling: StoredTiling, threads: number): TilePlan {
  if (tiling.firstColumn.some((col) => col > 0)) {
    return wavefront(
      tiling,
      (row, col) => ({ row, col, from: tiling.firstColumn[row], to: col }),
      (_, col) => col,
    )
  }
  const builder = new GraphBuilder()
  const tasks: TileTask[] = []
  addTileTasks(builder, tiling, [], (task) => tasks.push(task), threads)
  return { graph: builder.finish(), tasks }
}

/** For both steps of the inversion: a tile's old value is read only for tiles above it or to its left. */
export function inversionPlan(tiling: StoredTiling): TilePlan {
  return wavefront(
    tiling,
    (row, col) => ({ row, col, from: col, to: row }),
    (row) => row - 1,
  )
}

/** One task for each tile. It waits for the tile to its left, and for the one in its own column in row `awaitedRow`. */
function wavefront(
  tiling: StoredTiling,
  taskAt: (row: number, col: number) => TileTask,
  awaitedRow: (row: number, col: number) => number,
): TilePlan {
  const builder = new GraphBuilder()
  const tasks: TileTask[] = []
  const added: number[][] = []
  for (const [row, first] of tiling.firstColumn.entries()) {
    added.push([])
    for (let col = first; col <= row; col++) {
      const after = col > first ? [tasks.length - 1] : []
      const above = awaitedRow(row, col)
      if (col < row) after.push(added[above][col - tiling.firstColumn[above]])
      const task = taskAt(row, col)
      added[row].push(builder.add(tileSize(tiling, row) * tileSize(tiling, col) * (task.to - task.from + 1), after))
      tasks.push(task)
    }
  }
  return { graph: builder.finish(), tasks }
}

export function independentTasks(count: number): TaskGraph {
  const builder = new GraphBuilder()
  for (let task = 0; task < count; task++) builder.add(1)
  return builder.finish()
}
