/** Which fronts share a task, and where each keeps its rows of R and what it hands to its parent. */
import { LEAF_SIZE } from '@cholla/kernels'
import { SCRATCH_ENTRIES } from '@cholla/kernels/internal'
import { sharedCopy } from '@cholla/ordering/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { boundaryCount, rowCount as columnCount, type Fronts, pivotCount } from '@cholla/symbolic/internal'
import type { QrAnalysis } from './analyze.ts'
import { blockWidth, MAX_BLOCK_WIDTH, shapesOf } from './shapes.ts'

/** The scratch starts with room for Vᴴ C. */
export const PRODUCT_ENTRIES: number = MAX_BLOCK_WIDTH * LEAF_SIZE

/** A wider front is split into strips, which threads can share. */
const MAX_SMALL_COLUMNS = 256

/** Runs of small fronts end at about this many operations. */
const RUN_FLOPS = 4e6

/** What a front spends on each column and on each entry outside the kernels, in operations of a fast one. */
const FLOPS_PER_COLUMN = 10_000
export const FLOPS_PER_ENTRY = 20

export interface QrPlan {
  readonly capacity: Int32Array
  readonly isLarge: Int32Array
  /** Where each front starts in the lists of rows and of blocks, in R and in the work space. All but the last end with the total. */
  readonly rowsAt: Float64Array
  readonly blocksAt: Float64Array
  readonly upperAt: Float64Array
  readonly workAt: Float64Array
  readonly workEntries: number
  readonly reflectorEntries: number
  readonly flops: number
  /** The time of each front, in operations. */
  readonly cost: Float64Array
  /** The first front of each unit, and then the number of fronts. A unit is a large front or a run of small ones. */
  readonly units: Int32Array
}

/** Where column j starts in an upper trapezoid of `rows` rows that is packed by columns. */
export function packedStart(j: number, rows: number): number {
  return j < rows ? (j * (j + 1)) / 2 : (rows * (rows + 1)) / 2 + (j - rows) * rows
}

/** The entries of what a front hands to its parent. */
export function contributionEntries(boundary: number, capacity: number): number {
  return packedStart(boundary, Math.min(boundary, capacity))
}

/** `extra` right-hand sides go through the fronts as further columns. */
export function planFor(analysis: QrAnalysis, extra: number, slack: number): QrPlan {
  const { fronts } = analysis
  const { count } = fronts
  const { capacity, flops, reflectorEntries } = shapesOf(analysis, slack)
  const [rowsAt, blocksAt, upperAt] = [0, 1, 2].map(() => sharedArray(Float64Array, count + 1))
  const [cost, sizes] = [sharedArray(Float64Array, count), new Float64Array(count)]
  const isLarge = sharedArray(Int32Array, count)
  for (let f = 0; f < count; f++) {
    const [rows, cols] = [capacity[f], columnCount(fronts, f)]
    const entries = (rows + blockWidth(cols)) * (cols + extra)
    isLarge[f] = cols > MAX_SMALL_COLUMNS || PRODUCT_ENTRIES + entries > SCRATCH_ENTRIES ? 1 : 0
    sizes[f] = contributionEntries(boundaryCount(fronts, f), rows) + isLarge[f] * entries
    cost[f] = flops[f] * (1 + extra / cols) + FLOPS_PER_COLUMN * cols + FLOPS_PER_ENTRY * entries
    rowsAt[f + 1] = rowsAt[f] + rows
    blocksAt[f + 1] = blocksAt[f] + Math.ceil(cols / blockWidth(cols))
    upperAt[f + 1] = upperAt[f] + Math.min(rows, pivotCount(fronts, f)) * cols
  }
  const isLight = lightSubtrees(fronts, cost, isLarge)
  return {
    ...{ capacity: sharedCopy(capacity), isLarge, rowsAt, blocksAt, upperAt, reflectorEntries, cost },
    ...placeWork(fronts, sizes, isLight),
    flops: flops.reduce((sum, part) => sum + part, 0),
    units: unitsOf(fronts, cost, isLarge, isLight),
  }
}

/** Marks the fronts whose whole subtree goes into one run. */
function lightSubtrees({ count, parent }: Fronts, cost: Float64Array, isLarge: Int32Array): Uint8Array {
  const total = new Float64Array(count)
  for (let f = 0; f < count; f++) {
    total[f] += isLarge[f] ? Infinity : cost[f]
    if (parent[f] >= 0) total[parent[f]] += total[f]
  }
  return Uint8Array.from(total, (flops) => (flops <= RUN_FLOPS ? 1 : 0))
}

/** A light subtree never joins a run that waits for others, which would make it wait too. */
function unitsOf({ count, parent }: Fronts, cost: Float64Array, isLarge: Int32Array, isLight: Uint8Array): Int32Array {
  const starts: number[] = []
  let [flops, waits] = [Infinity, false]
  for (let f = 0; f < count; f++) {
    const isInsideSubtree = f > 0 && parent[f - 1] >= 0 && isLight[parent[f - 1]] === 1
    if (!isInsideSubtree && (flops > RUN_FLOPS || isLarge[f] || (waits && isLight[f]))) {
      starts.push(f)
      flops = 0
      waits = false
    }
    flops += isLarge[f] ? Infinity : cost[f]
    waits ||= !isLight[f]
  }
  return sharedCopy(Int32Array.from([...starts, count]))
}

/**
 * Fronts at even and at odd depths use two separate areas. In its own, a front may overwrite all its descendants, which
 * its children have used up, so the reuse adds no edge to the task graph. Subtrees that may run at once lie side by side.
 */
function placeWork(fronts: Fronts, sizes: Float64Array, isLight: Uint8Array): Pick<QrPlan, 'workAt' | 'workEntries'> {
  const { count, parent } = fronts
  const areaOf = new Uint8Array(count)
  for (let f = count - 1; f >= 0; f--) areaOf[f] = parent[f] < 0 ? 0 : 1 - areaOf[parent[f]]
  const workAt = sharedArray(Float64Array, count)
  let workEntries = 0
  for (const area of [0, 1]) {
    // Index `count` stands for a parent of all the roots.
    const [needed, next, start] = [0, 1, 2].map(() => new Float64Array(count + 1))
    for (let f = 0; f < count; f++) {
      const [above, own] = [parent[f] < 0 ? count : parent[f], areaOf[f] === area ? sizes[f] : 0]
      needed[f] = Math.max(needed[f], own)
      start[f] = next[above]
      next[above] += isLight[above] ? own : needed[f]
      needed[above] = Math.max(needed[above], start[f] + needed[f])
    }
    for (let f = count - 1; f >= 0; f--) {
      start[f] += parent[f] < 0 ? workEntries : start[parent[f]]
      if (areaOf[f] === area) workAt[f] = start[f]
    }
    workEntries += needed[count]
  }
  return { workAt, workEntries }
}
