/** The parts that the threads of one round leave for the next, in shared memory. */
import { sharedArray } from '@cholla/scheduler/internal'
import type { Part } from './parts.ts'

export interface PartList {
  /** One entry. */
  readonly count: Int32Array
  /** The fields of each part, side by side. */
  readonly fields: Int32Array
}

const FIELDS = 3

export function emptyPartList(capacity: number): PartList {
  return { count: sharedArray(Int32Array, 1), fields: sharedArray(Int32Array, FIELDS * capacity) }
}

export function addParts({ count, fields }: PartList, parts: readonly Part[]): void {
  const first = Atomics.add(count, 0, parts.length)
  for (const [k, { begin, end, pause }] of parts.entries()) fields.set([begin, end, pause], FIELDS * (first + k))
}

/** Empties the list, and gives its parts in the order of their places. */
export function takeParts({ count, fields }: PartList): Part[] {
  const parts = Array.from({ length: Atomics.exchange(count, 0, 0) }, (_, k): Part => {
    const [begin, end, pause] = fields.subarray(FIELDS * k)
    return { begin, end, pause }
  })
  return parts.sort((a, b) => a.begin - b.begin)
}
