/**
 * The task graph. A large front is cut into strips of columns, and a strip is factored as soon as it alone is updated,
 * which gives look-ahead. Tasks find their rows when they run, so dependent columns leave the graph as it is.
 */
import { RUN, type Schedule, TaskList } from '@cholla/numeric/internal'
import { rowCount as columnCount, type Fronts } from '@cholla/symbolic/internal'
import { FLOPS_PER_ENTRY, type QrPlan } from '../analysis/plan.ts'

/** Each is followed by the front, the strip that it works on and, for `UPDATE`, the strip whose reflections it applies. */
export const ARRANGE = 2
export const FILL = 3
export const FACTOR = 4
export const UPDATE = 5
const RETURN = 6

/** A whole number of blocks. A strip is copied to the scratch once for all the blocks of another. */
const STRIP_WIDTH = 128

/** Bounds the tasks of a front that is very wide. */
const MAX_STRIPS = 128

export function stripWidth(cols: number): number {
  return STRIP_WIDTH * Math.ceil(cols / (STRIP_WIDTH * MAX_STRIPS))
}

export function scheduleOf(fronts: Fronts, plan: QrPlan, extra: number): Schedule {
  const { childPtr, children } = fronts
  const { units, cost, isLarge } = plan
  const tasks = new TaskList()
  const lastTask = new Int32Array(fronts.count)
  for (let unit = 0; unit + 1 < units.length; unit++) {
    const [first, end] = [units[unit], units[unit + 1]]
    const earlier = children.subarray(childPtr[first], childPtr[end]).filter((child) => child < first)
    const after = [...new Set(earlier.map((child) => lastTask[child]))]
    const flops = cost.subarray(first, end).reduce((sum, part) => sum + part, 0)
    const task = isLarge[first]
      ? addLargeFront(tasks, after, first, columnCount(fronts, first), extra, plan)
      : tasks.add(flops, after, RUN, first, end)
    lastTask.fill(task, first, end)
  }
  return tasks.finish()
}

function addLargeFront(tasks: TaskList, after: number[], f: number, cols: number, extra: number, plan: QrPlan): number {
  const width = stripWidth(cols + extra)
  const [factored, strips] = [Math.ceil(cols / width), Math.ceil((cols + extra) / width)]
  const share = plan.cost[f] / (factored * (strips - (factored - 1) / 2))
  const arranged = tasks.add(0, after, ARRANGE, f)
  const fill = FLOPS_PER_ENTRY * plan.capacity[f] * width
  const last = Array.from({ length: strips }, (_, j) => tasks.add(fill, [arranged], FILL, f, j))
  for (let k = 0; k < factored; k++) {
    last[k] = tasks.add(share, [last[k]], FACTOR, f, k)
    for (let j = k + 1; j < strips; j++) last[j] = tasks.add(share, [last[k], last[j]], UPDATE, f, j, k)
  }
  return tasks.add(0, last, RETURN, f)
}
