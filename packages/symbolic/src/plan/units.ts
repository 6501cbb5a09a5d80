/**
 * Divides the fronts, in postorder, into units of work. A unit is one large front, or a run of small fronts that one
 * task factors in its thread's scratch memory.
 */
import { LEAF_SIZE } from '@cholla/kernels'
import { SCRATCH_ENTRIES } from '@cholla/kernels/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import type { Fronts } from '../structure/fronts.ts'
import { cutTree } from './pieces.ts'
import { boundaryCount, isLarge, pivotCount, rowCount, updateEntries } from './shape.ts'

/** A run collects panels at the start of the scratch, and stores them when it has this many entries. */
export const PANEL_BATCH: number = 2 ** 14

/** The scratch starts with two work areas, each of which holds a padded leaf. Two stacks of update matrices follow. */
export const WORK_AREA: number = (LEAF_SIZE + 32) * LEAF_SIZE
const STACK_START = 2 * WORK_AREA

/** A run costs this at most, or the total over `TARGET_RUNS` if that is more: enough to hide the copies between runs. */
const RUN_FLOPS = 1.6e7
const TARGET_RUNS = 512

/** What a front costs besides its arithmetic, and each of its entries, in operations of a fast kernel. */
const FLOPS_PER_FRONT = 1e4
const FLOPS_PER_ENTRY = 20

export interface Units {
  /** Unit u holds fronts `firstFront[u]` to `firstFront[u + 1] - 1`. */
  readonly firstFront: readonly number[]
  readonly cost: readonly number[]
}

function frontCost(fronts: Fronts, f: number): number {
  const rows = rowCount(fronts, f)
  const arithmetic = (rows ** 3 - boundaryCount(fronts, f) ** 3) / 3
  return arithmetic + FLOPS_PER_ENTRY * rows * (rows + pivotCount(fronts, f)) * 0.5 + FLOPS_PER_FRONT
}

export function groupIntoUnits(fronts: Fronts): Units {
  const cost = new Float64Array(fronts.count)
  let total = 0
  for (let f = 0; f < fronts.count; f++) {
    cost[f] = frontCost(fronts, f)
    total += cost[f]
    if (isLarge(fronts, f)) cost[f] = Infinity
  }
  return splitOverflowing(fronts, cutTree(fronts.parent, cost, Math.max(RUN_FLOPS, total / TARGET_RUNS)))
}

/** Ends a run early wherever its waiting update matrices would not fit in the scratch. */
function splitOverflowing(fronts: Fronts, starts: readonly number[]): Units {
  const firstFront: number[] = []
  const cost: number[] = []
  starts.forEach((first, k) => {
    const end = starts[k + 1] ?? fronts.count
    for (let f = first, start = first, waiting = 0; f < end; f++) {
      if (f === first || waiting + updateEntries(fronts, f) > SCRATCH_ENTRIES - STACK_START) {
        firstFront.push(f)
        cost.push(0)
        start = f
        waiting = 0
      }
      waiting += updateEntries(fronts, f) - childEntries(fronts, f, start)
      cost[cost.length - 1] += frontCost(fronts, f)
    }
  })
  return { firstFront: [...firstFront, fronts.count], cost }
}

/** The entries in the update matrices of those children of f that come from `start` on. */
function childEntries(fronts: Fronts, f: number, start: number): number {
  const { childPtr, children } = fronts
  let entries = 0
  for (let at = childPtr[f + 1] - 1; at >= childPtr[f] && children[at] >= start; at--) {
    entries += updateEntries(fronts, children[at])
  }
  return entries
}

/**
 * Where in the scratch each small front forms its update matrix. Fronts at even and odd depths use stacks at opposite
 * ends, so a parent's matrix is pushed while those of its children are still on top of theirs, and none is ever moved.
 */
export function placeOnStacks(fronts: Fronts, { firstFront }: Units): Int32Array {
  const { count, parent } = fronts
  const isOdd = new Uint8Array(count)
  for (let f = count - 1; f >= 0; f--) isOdd[f] = parent[f] < 0 ? 0 : 1 - isOdd[parent[f]]
  const stackAt = sharedArray(Int32Array, count)
  for (let u = 0; u + 1 < firstFront.length; u++) {
    const [start, end] = [firstFront[u], firstFront[u + 1]]
    if (isLarge(fronts, start)) continue
    const height = [0, 0]
    for (let f = start; f < end; f++) {
      const entries = updateEntries(fronts, f)
      stackAt[f] = isOdd[f] ? SCRATCH_ENTRIES - height[1] - entries : STACK_START + height[0]
      if (parent[f] < end) height[isOdd[f]] += entries
      height[1 - isOdd[f]] -= childEntries(fronts, f, start)
    }
  }
  return stackAt
}
