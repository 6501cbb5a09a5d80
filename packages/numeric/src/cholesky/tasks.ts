import { addTileTasks } from '@cholla/dense/internal'
import { type Fronts, frontTiling, planOf } from '@cholla/symbolic/internal'
import { type Schedule, scheduleUnits } from '../schedule.ts'

/** A tile task of a large front, followed by the front and the fields of a `TileTask`. */
export const TILE = 2

const schedules = new WeakMap<Fronts, Schedule>()

export function scheduleOf(fronts: Fronts): Schedule {
  const schedule =
    schedules.get(fronts) ??
    scheduleUnits(fronts, planOf(fronts), (tasks, f, after) =>
      addTileTasks(tasks.builder, frontTiling(fronts, f), [after], ({ row, col, from, to }) =>
        tasks.record(TILE, f, row, col, from, to),
      ),
    )
  schedules.set(fronts, schedule)
  return schedule
}
