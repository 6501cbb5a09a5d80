/**
 * The tasks of a large front, by block columns. The graph is fixed beforehand, and a block finds its extent when its task
 * runs, so no choice depends on timing. A block can pivot as soon as it alone is updated, which gives look-ahead.
 */
import { type Schedule, scheduleUnits, type TaskList } from '@cholla/numeric/internal'
import { boundaryCount, type Fronts, type Plan, pivotCount, planOf, rowCount } from '@cholla/symbolic/internal'
import { frontSize, updateSize } from './front.ts'

/** Each is followed by the front, a block of pivots and the block that it works on. */
export const OPEN = 2
export const START = 3
export const FINISH = 4
export const PIVOT = 5
export const UPDATE = 6
export const UPDATE_BEYOND = 7
export const SCHUR = 8
const EXCHANGE = 9

/** Pivoting a block is serial, so blocks are narrower than the tiles of the boundary. */
const PIVOT_BLOCK = 128
const BOUNDARY_BLOCK = 256

/** What adding one entry of a child costs, in operations of a fast kernel. */
const FLOPS_PER_ENTRY = 20

export function pivotBlocks(fronts: Fronts, f: number): number {
  return Math.ceil(pivotCount(fronts, f) / PIVOT_BLOCK)
}

export function boundaryBlocks(fronts: Fronts, f: number): number {
  return Math.ceil(boundaryCount(fronts, f) / BOUNDARY_BLOCK)
}

export function luPlanOf(fronts: Fronts): Plan {
  return planOf(fronts, frontSize, updateSize)
}

const schedules = new WeakMap<Fronts, Schedule>()

export function luScheduleOf(fronts: Fronts): Schedule {
  const schedule =
    schedules.get(fronts) ?? scheduleUnits(fronts, luPlanOf(fronts), (...args) => addLargeFront(fronts, ...args))
  schedules.set(fronts, schedule)
  return schedule
}

function addLargeFront(fronts: Fronts, tasks: TaskList, f: number, after: number): number[] {
  const [blocks, beyond] = [pivotBlocks(fronts, f), boundaryBlocks(fronts, f)]
  const [pivots, boundary, rows] = [pivotCount(fronts, f), boundaryCount(fronts, f), rowCount(fronts, f)]
  const [width, breadth] = [pivots / blocks, boundary / (beyond || 1)]
  const open = tasks.add(0, [after], OPEN, f)
  const starts = Array.from({ length: blocks }, (_, j) =>
    tasks.add(FLOPS_PER_ENTRY * width * (rows + boundary), [open], START, f, 0, j),
  )
  const last = new Array<number>(blocks + beyond).fill(tasks.add(0, starts, FINISH, f))
  for (let k = 0; k < blocks; k++) {
    const height = rows - k * width
    last[k] = tasks.add(2 * height * width * width, [last[k]], PIVOT, f, k)
    for (let j = k + 1; j < blocks; j++)
      last[j] = tasks.add(2 * height * width * width, [last[k], last[j]], UPDATE, f, k, j)
    for (let j = 0; j < beyond; j++) {
      const cost = 2 * (height - boundary) * width * breadth
      last[blocks + j] = tasks.add(cost, [last[k], last[blocks + j]], UPDATE_BEYOND, f, k, j)
    }
  }
  const cost = (2 * pivots + FLOPS_PER_ENTRY) * boundary * breadth
  const updates = Array.from({ length: beyond }, (_, j) => tasks.add(cost, [last[blocks + j]], SCHUR, f, 0, j))
  return [...updates, tasks.add(pivots, last, EXCHANGE, f)]
}
