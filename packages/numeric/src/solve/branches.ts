/**
 * Divides the sweeps for one right-hand side among tasks. A branch is a range of fronts. What it subtracts from the
 * rows of later branches it collects in slots of its own, after the n unknowns, and their owners add the slots in a
 * fixed order. So no two tasks write one number, and the bits do not depend on the threads.
 */
import { firstAtLeast } from '@cholla/core/internal'
import { sharedCopy } from '@cholla/ordering/internal'
import { GraphBuilder, type TaskGraph } from '@cholla/scheduler'
import { sharedArray } from '@cholla/scheduler/internal'
import { cutTree, type FrontRows, pivotCount, rowCount } from '@cholla/symbolic/internal'
import { parentsOf } from '../storage/tree.ts'

/** A branch holds at most this many entries, a tenth of a millisecond, or the total over `TARGET_BRANCHES` if more. */
const BRANCH_ENTRIES = 2 ** 16
const TARGET_BRANCHES = 64

/** What a front costs besides its entries, and each of its rows, in entries. */
const ENTRIES_PER_FRONT = 60
const ENTRIES_PER_ROW = 2

export interface Branches {
  /** Branch t holds fronts `firstFront[t]` to `firstFront[t + 1] - 1`, and likewise its slots. */
  readonly firstFront: Int32Array
  readonly firstSlot: Int32Array
  /** `fronts.boundary`, with a slot in place of each row of a later branch. */
  readonly targets: Int32Array
  /** Branch t takes the pairs (slot, row) from `inbox[inboxPtr[t]]` up to `inbox[inboxPtr[t + 1]]`. */
  readonly inboxPtr: Int32Array
  readonly inbox: Int32Array
}

export interface Sweeps {
  readonly branches: Branches
  /** Of m branches, task t sweeps branch t upwards, and task 2m − 1 − t sweeps it downwards. */
  readonly graph: TaskGraph
}

export function planSweeps(fronts: FrontRows): Sweeps {
  const cost = frontCosts(fronts)
  const limit = Math.max(BRANCH_ENTRIES, sumOf(cost) / TARGET_BRANCHES)
  const firstFront = sharedCopy([...cutTree(parentsOf(fronts), cost, limit), fronts.count])
  const { targets, firstSlot, slotRows } = assignSlots(fronts, firstFront)
  const firstColumn = firstFront.map((f) => fronts.firstColumn[f])
  const inboxes = Array.from(firstFront.subarray(1), (): number[] => [])
  const receivers = inboxes.map((_, t) => {
    const owners = new Set<number>()
    for (let slot = firstSlot[t]; slot < firstSlot[t + 1]; slot++) {
      const row = slotRows[slot - firstSlot[0]]
      const owner = firstAtLeast(firstColumn, t, firstColumn.length, row + 1) - 1
      inboxes[owner].push(slot, row)
      owners.add(owner)
    }
    return [...owners]
  })
  const inboxPtr = sharedArray(Int32Array, firstFront.length)
  const inbox = sharedArray(Int32Array, 2 * slotRows.length)
  inboxes.forEach((pairs, t) => {
    inbox.set(pairs, inboxPtr[t])
    inboxPtr[t + 1] = inboxPtr[t] + pairs.length
  })
  const costs = inboxes.map((_, t) => sumOf(cost.subarray(firstFront[t], firstFront[t + 1])))
  return { branches: { firstFront, firstSlot, targets, inboxPtr, inbox }, graph: sweepGraph(costs, receivers) }
}

function frontCosts(fronts: FrontRows): Float64Array {
  const cost = new Float64Array(fronts.count)
  for (let f = 0; f < fronts.count; f++) {
    cost[f] = ENTRIES_PER_FRONT + rowCount(fronts, f) * (pivotCount(fronts, f) + ENTRIES_PER_ROW)
  }
  return cost
}

function assignSlots(
  { count, firstColumn, boundaryPtr, boundary }: FrontRows,
  firstFront: Int32Array,
): { targets: Int32Array; firstSlot: Int32Array; slotRows: number[] } {
  const n = firstColumn[count]
  const targets = sharedArray(Int32Array, boundaryPtr[count])
  const firstSlot = sharedArray(Int32Array, firstFront.length).fill(n)
  const slotOf = new Int32Array(n)
  const slotRows: number[] = []
  for (let t = 0; t + 1 < firstFront.length; t++) {
    const later = firstColumn[firstFront[t + 1]]
    for (let at = boundaryPtr[firstFront[t]], end = boundaryPtr[firstFront[t + 1]]; at < end; at++) {
      const row = boundary[at]
      if (row >= later && slotOf[row] < firstSlot[t]) slotOf[row] = n + slotRows.push(row) - 1
      targets[at] = row < later ? row : slotOf[row]
    }
    firstSlot[t + 1] = n + slotRows.length
  }
  return { targets, firstSlot, slotRows }
}

function sweepGraph(costs: readonly number[], receivers: readonly number[][]): TaskGraph {
  const builder = new GraphBuilder()
  const downward = (t: number): number => 2 * costs.length - 1 - t
  for (const cost of costs) builder.add(cost)
  for (let t = costs.length - 1; t >= 0; t--) {
    for (const receiver of receivers[t]) builder.precede(t, receiver)
    builder.add(costs[t], [t, ...receivers[t].map(downward)])
  }
  return builder.finish()
}

function sumOf(numbers: Float64Array): number {
  let sum = 0
  for (let k = 0; k < numbers.length; k++) sum += numbers[k]
  return sum
}
