/**
 * The task graph of an LDLᵀ factorization. It is fixed before any pivot is chosen, so a task of a large front is a
 * slice of a step, and finds its rows or columns when it runs.
 */
import { tileSize } from '@cholla/dense/internal'
import { type Fronts, frontTiling, type Plan, pivotCount, rowCount } from '@cholla/symbolic/internal'
import { type Schedule, scheduleUnits, type TaskList } from '../tasks/schedule.ts'
import { blockWidth } from './front.ts'

/** The kinds of task of a large front, in their order. Each is followed by the front and two numbers. */
export const OPEN = 2
export const ASSEMBLE = 3
export const BEGIN = 4
export const CHOOSE = 5
export const TEST = 6
export const UPDATE = 7
export const FINISH = 8
export const SCHUR = 9

/** Slices are about this wide, or narrower down to `NARROWEST` where that gives a few threads one each. */
const SLICE = 256
const NARROWEST = 64
const FEW = 4

/** Assembling or copying an entry, and a step of a kernel with pivoting, in operations of a fast kernel. */
const FLOPS_PER_ENTRY = 40
const PIVOTING_SLOWDOWN = 2

const schedules = new WeakMap<Plan, Schedule>()

export function ldlScheduleOf(fronts: Fronts, plan: Plan): Schedule {
  const schedule =
    schedules.get(plan) ?? scheduleUnits(fronts, plan, (tasks, f, after) => addFront(tasks, fronts, f, after))
  schedules.set(plan, schedule)
  return schedule
}

function addFront(tasks: TaskList, fronts: Fronts, f: number, after: number): number[] {
  const tiling = frontTiling(fronts, f)
  const { bounds, pivotTiles } = tiling
  const [rows, cols] = [rowCount(fronts, f), pivotCount(fronts, f)]
  const opened = [tasks.add(0, [after], OPEN, f)]
  const assembled = bounds
    .slice(0, pivotTiles)
    .map((first, t) => tasks.add(FLOPS_PER_ENTRY * (rows - first) * tileSize(tiling, t), opened, ASSEMBLE, f, t))
  const begun = [tasks.add(0, assembled, BEGIN, f)]
  const isShared = blockWidth(fronts, f) > 0
  const cost = isShared ? 0 : PIVOTING_SLOWDOWN * rows * cols * cols
  const finished = [tasks.add(cost, isShared ? addBlockColumns(tasks, fronts, f, begun) : begun, FINISH, f)]
  const last = [...finished]
  for (let col = pivotTiles; col + 1 < bounds.length; col++) {
    for (let row = col; row + 1 < bounds.length; row++) {
      const entries = (tileSize(tiling, row) * tileSize(tiling, col)) / (row === col ? 2 : 1)
      last.push(tasks.add(entries * (FLOPS_PER_ENTRY + 2 * cols), finished, SCHUR, f, row, col))
    }
  }
  return last
}

/** One step for each planned block column, and one more for delayed columns. */
function addBlockColumns(tasks: TaskList, fronts: Fronts, f: number, after: number[]): number[] {
  const [rows, cols, width] = [rowCount(fronts, f), pivotCount(fronts, f), blockWidth(fronts, f)]
  const slices = (kind: number, before: number[], extent: number, costOf: (start: number) => number): number[] => {
    const count = Math.max(1, Math.ceil(extent / SLICE), Math.min(FEW, Math.floor(extent / NARROWEST)))
    const size = Math.max(0, extent) / count
    return Array.from({ length: count }, (_, k) => tasks.add(size * costOf(k * size), before, kind, f, k, count))
  }
  let previous = after
  for (let end = width; end < cols + 2 * width; end += width) {
    const chosen = [tasks.add(end - width < cols ? (PIVOTING_SLOWDOWN * width ** 3) / 3 : 0, previous, CHOOSE, f)]
    const tested = [tasks.join(slices(TEST, chosen, rows - end, () => width * (width + FLOPS_PER_ENTRY)))]
    previous = slices(UPDATE, tested, cols - end, (start) => 2 * width * Math.max(0, rows - end - start))
  }
  return previous
}
