/**
 * The task graph of a tiled Cholesky factorization. It is left-looking: a task keeps one tile in scratch memory while
 * it subtracts the products of a range of earlier tile columns, always in ascending order.
 */
import type { GraphBuilder } from '@cholla/scheduler'
import { type Tiling, tileSize } from './tiling.ts'

/**
 * A tile's last range is one column wide, and each range before it is this many times as far back. So the critical
 * path stays as short as in the right-looking method, while a tile is copied only a few times.
 */
const RANGE_GROWTH = 4

/** A column with this many tiles for each thread keeps them all busy, so its tiles below the diagonal take one range. */
const TILES_PER_THREAD = 2

/** Loading and storing an entry of a tile takes about as long as this many operations. */
const FLOPS_PER_COPY = 30

/** Subtracts tile columns `from` to `to` − 1 from tile (row, col), and finishes the tile if they are its last. */
export interface TileTask {
  readonly row: number
  readonly col: number
  readonly from: number
  readonly to: number
}

/**
 * Adds the tasks in an order that `builder` accepts, all after the tasks `after`. Gives the last task of each tile.
 * The ranges depend on `threads`, but the operations on a tile do not.
 */
export function addTileTasks(
  builder: GraphBuilder,
  tiling: Tiling,
  after: readonly number[],
  record: (task: TileTask) => void,
  threads: number = Infinity,
): number[] {
  const count = tiling.bounds.length - 1
  const finished: number[][] = []
  for (let col = 0; col < count; col++) {
    finished.push([])
    const end = Math.min(col, tiling.pivotTiles)
    const isTall = threads === 1 || count - col >= TILES_PER_THREAD * threads
    for (let row = col; row < count; row++) {
      const cuts = isTall && (row > col || threads === 1) ? [0, end] : rangeCuts(end)
      let previous = after
      for (let k = 1; k < cuts.length; k++) {
        const task = { row, col, from: cuts[k - 1], to: cuts[k] }
        // A finished tile implies those to its left, so the last column of the range is enough to wait for.
        const operands = task.to > 0 ? [finished[task.to - 1][row], finished[task.to - 1][col]] : []
        const diagonal = row > col && finishes(tiling, task) ? [finished[col][col]] : []
        previous = [builder.add(costOf(tiling, task), [...previous, ...operands, ...diagonal])]
        record(task)
      }
      finished[col][row] = previous[0]
    }
  }
  return finished.flat()
}

/** 0, …, end − 16, end − 4, end − 1, end */
function rangeCuts(end: number): number[] {
  const cuts = [end]
  for (let back = 1; back < end; back *= RANGE_GROWTH) cuts.unshift(end - back)
  return [0, ...cuts]
}

/** Whether a task ends by factoring its tile, or by solving with the diagonal tile above it. */
export function finishes({ pivotTiles }: Tiling, { col, to }: TileTask): boolean {
  return col < pivotTiles && to === col
}

function costOf(tiling: Tiling, task: TileTask): number {
  const { row, col, from, to } = task
  const width = tileSize(tiling, col)
  const entries = (tileSize(tiling, row) * width) / (row === col ? 2 : 1)
  const depth = tiling.bounds[to] - tiling.bounds[from]
  return entries * (FLOPS_PER_COPY + 2 * depth + (finishes(tiling, task) ? width : 0))
}
