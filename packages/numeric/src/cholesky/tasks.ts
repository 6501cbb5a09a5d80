import { addTileTasks } from '@cholla/dense/internal'
import { type Fronts, frontTiling, type Plan, planOf } from '@cholla/symbolic/internal'
import { type Schedule, scheduleUnits } from '../tasks/schedule.ts'

/** A tile task of a large front, followed by the front and the fields of a `TileTask`. */
export const TILE = 2

const schedules = new WeakMap<Plan, Schedule>()

export function scheduleOf(fronts: Fronts, plan: Plan = planOf(fronts)): Schedule {
  const schedule =
    schedules.get(plan) ??
    scheduleUnits(fronts, plan, (tasks, f, after) =>
      addTileTasks(tasks.builder, frontTiling(fronts, f), [after], ({ row, col, from, to }) =>
        tasks.record(TILE, f, row, col, from, to),
      ),
    )
  schedules.set(plan, schedule)
  return schedule
}
