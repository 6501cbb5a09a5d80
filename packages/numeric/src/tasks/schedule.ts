/** The task graph of a factorization: one task for each run of small fronts, and many for each large front. */
import { GraphBuilder, type TaskGraph } from '@cholla/scheduler'
import { sharedArray } from '@cholla/scheduler/internal'
import { type Fronts, isLarge, type Plan } from '@cholla/symbolic/internal'

/** A task is a row of integers, which workers share: its kind, a front, and what else the kind needs. */
const FIELDS = 6

/** Does nothing: it stands for all the tasks that it waits for. */
const JOIN = 0
/** Its first front is followed by the end of the run. Kinds from 2 up belong to each factorization. */
export const RUN = 1
/** Out of core: writes a finished unit to disk. Its fields are those of a run. */
export const STORE = -1

/** What it costs to write an entry, in operations of a fast kernel. */
const FLOPS_PER_WRITE = 100

export interface Schedule {
  readonly graph: TaskGraph
  readonly table: Int32Array
}

export class TaskList {
  readonly builder: GraphBuilder = new GraphBuilder()
  private readonly rows: number[] = []

  /** Describes the task that has just been added to `builder`. */
  record(...fields: number[]): void {
    for (let k = 0; k < FIELDS; k++) this.rows.push(fields[k] ?? 0)
  }

  add(cost: number, after: readonly number[], ...fields: number[]): number {
    this.record(...fields)
    return this.builder.add(cost, after)
  }

  join(after: readonly number[]): number {
    return this.add(0, after, JOIN)
  }

  finish(): Schedule {
    const table = sharedArray(Int32Array, this.rows.length)
    table.set(this.rows)
    return { graph: this.builder.finish(), table }
  }
}

/** `addLargeFront` adds the tasks of front f, all after the task `after`, and gives those that end it. */
export function scheduleUnits(
  fronts: Fronts,
  plan: Plan,
  addLargeFront: (tasks: TaskList, f: number, after: number) => number[],
): Schedule {
  const { layout, units, waitsFor } = plan
  const tasks = new TaskList()
  const lastTasks: number[] = []
  waitsFor.forEach((earlier, unit) => {
    const after = Array.from(earlier, (other) => lastTasks[other])
    const [f, end] = [units.firstFront[unit], units.firstFront[unit + 1]]
    const last = isLarge(fronts, f)
      ? tasks.join(addLargeFront(tasks, f, tasks.join(after)))
      : tasks.add(units.cost[unit], after, RUN, f, end)
    const writing = FLOPS_PER_WRITE * (layout.panelAt[end] - layout.panelAt[f])
    lastTasks.push('spilledAt' in plan ? tasks.add(writing, [last], STORE, f, end) : last)
  })
  return tasks.finish()
}

export function taskAt(table: Int32Array, index: number): Int32Array {
  return table.subarray(FIELDS * index, FIELDS * (index + 1))
}
