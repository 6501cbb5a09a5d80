import { LEAF_SIZE } from '@cholla/kernels'
import type { Fronts } from '../structure/fronts.ts'
import { rowCount } from './shape.ts'
import type { Units } from './units.ts'

/** A critical path below this part of all the work holds up no machine. */
const SHORT_PATH = 1 / 64

/** The costs are estimates, so a path that is this much longer counts as the same. */
const TOLERANCE = 1.02

/** Tells which waits between units do not lengthen the critical path. Times assume as many threads as can work. */
export class Slack {
  readonly #duration: number[]
  /** When each unit ends at the earliest. */
  readonly #end: number[]
  /** The longest path from the start of each unit to the end of all. */
  readonly #tail: number[]
  readonly #deadline: number

  /** `readers[u]` are the later units that take the update matrices of unit u. */
  constructor(fronts: Fronts, { firstFront, cost }: Units, readers: readonly (readonly number[])[]) {
    const duration = cost.map((work, u) => work / Math.max(1, rowCount(fronts, firstFront[u]) / LEAF_SIZE) ** 2)
    const [end, tail] = [[...duration], [...duration]]
    for (let u = 0; u < cost.length; u++) {
      for (const reader of readers[u]) end[reader] = Math.max(end[reader], end[u] + duration[reader])
    }
    for (let u = cost.length - 1; u >= 0; u--) {
      for (const reader of readers[u]) tail[u] = Math.max(tail[u], duration[u] + tail[reader])
    }
    const work = cost.reduce((sum, each) => sum + each, 0)
    this.#duration = duration
    this.#end = end
    this.#tail = tail
    this.#deadline = TOLERANCE * tail.reduce((longest, path) => Math.max(longest, path), SHORT_PATH * work)
  }

  mayWait(unit: number, earlier: number): boolean {
    return this.#end[earlier] + this.#tail[unit] <= this.#deadline
  }

  /** Takes note of all that `unit` waits for. */
  record(unit: number, waitsFor: Iterable<number>): void {
    for (const earlier of waitsFor) {
      this.#end[unit] = Math.max(this.#end[unit], this.#end[earlier] + this.#duration[unit])
    }
  }
}
