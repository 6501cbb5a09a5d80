/** The task graph of a selected inversion: the units of the factorization, from the root down. */
import { evenBounds, tileSize } from '@cholla/dense/internal'
import { exportsOf, type Fronts, frontTiling, isLarge, planOf } from '@cholla/symbolic/internal'
import { RUN, type Schedule, TaskList } from '../tasks/schedule.ts'

/** Each is followed by a large front and its block column; then by a piece of that, or by a range of its first rows. */
export const BELOW = 2
export const DIAGONAL = 3

/** A diagonal block is cut into slices of about this many rows, so that it does not hold the other threads up. */
const SLICE_ROWS = 128

export function inverseScheduleOf(fronts: Fronts): Schedule {
  const { units } = planOf(fronts)
  const tasks = new TaskList()
  const lastTasks: number[] = []
  for (let unit = units.cost.length - 1; unit >= 0; unit--) {
    const after = exportsOf(fronts, units, unit).readers.map((parent) => lastTasks[parent])
    const f = units.firstFront[unit]
    lastTasks[unit] = isLarge(fronts, f)
      ? addLargeFront(tasks, fronts, f, tasks.join(after))
      : tasks.add(2 * units.cost[unit], after, RUN, f, units.firstFront[unit + 1])
  }
  return tasks.finish()
}

function addLargeFront(tasks: TaskList, fronts: Fronts, f: number, after: number): number {
  const tiling = frontTiling(fronts, f)
  const { bounds, pivotTiles } = tiling
  let previous = after
  for (let t = pivotTiles - 1; t >= 0; t--) {
    const [cols, height] = [tileSize(tiling, t), bounds[bounds.length - 1] - bounds[t]]
    const costOf = (rows: number): number => 2 * rows * height * cols
    const below = bounds
      .slice(t + 1, -1)
      .map((_, k) => tasks.add(costOf(tileSize(tiling, t + 1 + k)), [previous], BELOW, f, t, k + 1))
    const ready = [tasks.join([previous, ...below])]
    const starts = evenBounds(0, cols, SLICE_ROWS)
    previous = tasks.join(
      starts.map((first, k) =>
        tasks.add(costOf(cols / starts.length), ready, DIAGONAL, f, t, first, starts[k + 1] ?? cols),
      ),
    )
  }
  return previous
}
