/** The task graph of a factorization: one task for each run of small fronts, and tile tasks for each large front. */
import { addTileTasks, type TileTask } from '@cholla/dense/internal'
import { GraphBuilder, type TaskGraph } from '@cholla/scheduler'
import { sharedArray } from '@cholla/scheduler/internal'
import { type Fronts, frontTiling, isLarge, planOf } from '@cholla/symbolic/internal'

export type Task =
  | { readonly kind: 'run'; readonly start: number; readonly end: number }
  | { readonly kind: 'tile'; readonly front: number; readonly tile: TileTask }
  | { readonly kind: 'join' }

/** Tasks are rows of a table of integers, which workers share instead of copying it for each factorization. */
const [JOIN, RUN, TILE] = [0, 1, 2]
const FIELDS = 6

export interface Schedule {
  readonly graph: TaskGraph
  readonly table: Int32Array
}

const schedules = new WeakMap<Fronts, Schedule>()

export function scheduleOf(fronts: Fronts): Schedule {
  const schedule = schedules.get(fronts) ?? makeSchedule(fronts)
  schedules.set(fronts, schedule)
  return schedule
}

function makeSchedule(fronts: Fronts): Schedule {
  const { units, waitsFor } = planOf(fronts)
  const builder = new GraphBuilder()
  const rows: number[] = []
  const join = (after: number[]): number => {
    rows.push(JOIN, 0, 0, 0, 0, 0)
    return builder.add(0, after)
  }
  const lastTasks: number[] = []
  waitsFor.forEach((earlier, unit) => {
    const after = Array.from(earlier, (other) => lastTasks[other])
    const f = units.firstFront[unit]
    if (isLarge(fronts, f)) {
      const record = ({ row, col, from, to }: TileTask): number => rows.push(TILE, f, row, col, from, to)
      lastTasks.push(join(addTileTasks(builder, frontTiling(fronts, f), [join(after)], record)))
    } else {
      rows.push(RUN, f, units.firstFront[unit + 1], 0, 0, 0)
      lastTasks.push(builder.add(units.cost[unit], after))
    }
  })
  const table = sharedArray(Int32Array, rows.length)
  table.set(rows)
  return { graph: builder.finish(), table }
}

export function taskAt(table: Int32Array, index: number): Task {
  const [kind, front, row, col, from, to] = table.subarray(FIELDS * index, FIELDS * (index + 1))
  if (kind === TILE) return { kind: 'tile', front, tile: { row, col, from, to } }
  return kind === RUN ? { kind: 'run', start: front, end: row } : { kind: 'join' }
}
