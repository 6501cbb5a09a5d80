/** One thread's share of a dissection. It works on copies in its own arena, and writes back the parts that it changes. */
import type { HaloGraph } from '../amd/halo.ts'
import { stepsOn } from '../compiled.ts'
import type { Arena } from '../portable/arena.ts'
import type { Pieces } from './divide.ts'
import type { Arrangement, Part } from './parts.ts'
import type { Separator } from './separator.ts'

export class Dissector {
  readonly #arena: Arena
  readonly #arrangement: Arrangement
  readonly #order: Int32Array
  readonly #floor: number

  /** `graph` lies in `arena`. `order` is the one that all threads work on. */
  constructor(graph: HaloGraph, order: Int32Array, seed: number, arena: Arena) {
    const { n } = graph
    const [position, haloIndex] = [arena.take(n).fill(n), arena.take(n).fill(0)]
    this.#arrangement = { graph, order: arena.take(n), position, haloIndex, seed: seed | 0 }
    this.#arena = arena
    this.#order = order
    this.#floor = arena.used
  }

  /** Gives the part its final order. */
  finish(whole: Part): void {
    this.#rearrange(whole, () => {
      const pending = [whole]
      for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
        for (const piece of this.#divide(part)) pending.push(piece)
      }
    })
  }

  /** Takes one step on a part, and returns what is left to do of it. */
  divide(part: Part): Part[] {
    return this.#rearrange(part, () => this.#divide(part))
  }

  /** One of the searches that `divide` makes, valid until the next step. */
  trial(part: Part, trial: number): Separator {
    return this.#within(part, () => stepsOn(this.#arena).searchPart(this.#arrangement, part, trial, this.#arena))
  }

  /** Ends the step of `divide` with the given separator. */
  split(part: Part, sides: Int8Array, pause: number): Part[] {
    const arena = this.#arena
    return this.#rearrange(part, () => {
      const side = arena.take(sides.length)
      side.set(sides)
      return partsOf(stepsOn(arena).split(this.#arrangement, part, side, pause, arena))
    })
  }

  #divide(part: Part): Part[] {
    this.#arena.used = this.#floor
    return partsOf(stepsOn(this.#arena).divide(this.#arrangement, part, this.#arena))
  }

  #rearrange<T>(part: Part, action: () => T): T {
    const result = this.#within(part, action)
    this.#order.set(this.#arrangement.order.subarray(part.begin, part.end), part.begin)
    return result
  }

  #within<T>(part: Part, action: () => T): T {
    const steps = stepsOn(this.#arena)
    this.#arena.used = this.#floor
    this.#arrangement.order.set(this.#order.subarray(part.begin, part.end), part.begin)
    steps.enterPart(this.#arrangement, part)
    const result = action()
    steps.leavePart(this.#arrangement, part)
    return result
  }
}

function partsOf({ count, bounds, pause }: Pieces): Part[] {
  const parts: Part[] = []
  for (let k = 0; k < count; k++) parts.push({ begin: bounds[k], end: bounds[k + 1], pause })
  return parts
}
